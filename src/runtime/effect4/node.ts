import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as NodePath from "@effect/platform-node/NodePath"
import * as Layer from "effect/Layer"
import type { FileSystem, Path } from "./platform.js"

/** The platform's services on Node. */
export const nodeLayer: Layer.Layer<FileSystem | Path> = Layer.merge(NodeFileSystem.layer, NodePath.layer)
