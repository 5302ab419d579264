import { FileSystem } from "@effect/platform/FileSystem"
import * as Path from "@effect/platform/Path"
import * as Layer from "effect/Layer"
import * as Opfs from "./opfs/fileSystem.js"

/** The platform's services on the Origin Private File System. */
export const browserLayer: Layer.Layer<FileSystem | Path.Path> = Layer.merge(
  Layer.sync(FileSystem, Opfs.make),
  Path.layer
)
