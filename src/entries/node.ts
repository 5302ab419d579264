/** The services for Node, and files for callers who want promises. */
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import { nodeLayer } from "#runtime/node"
import { LazyImport } from "../formats/import/lazy.js"
import type { ImportOptions } from "../formats/import/options.js"
import * as GpxFile from "../io/GpxFile.js"
import type { Gpx } from "../model/Gpx.js"
import { type Abortable, run } from "../runtime/run.js"
import type { WriteOptions } from "./promise.js"

/** The `FileSystem` and `Path` that `GpxFile` needs. `NodeContext.layer` has them too. */
export const layer: Layer.Layer<GpxFile.Services> = nodeLayer

/**
 * Reads a file in any format that `Import` knows. It rejects with the errors of `GpxError`.
 *
 * @example
 * ```ts
 * import { Edit } from "effect-gpx"
 * import { readFile, writeFile } from "effect-gpx/node"
 *
 * await writeFile("small.gpx", Edit.simplify(await readFile("ride.gpx"), 5))
 * ```
 */
export const readFile = (path: string, options: ImportOptions & Abortable = {}): Promise<Gpx> =>
  run(Effect.provide(LazyImport.parse(GpxFile.bytes(path), options), layer), options)

/** `GpxFile.write` as a promise. If it fails or is aborted, the old file stays whole. */
export const writeFile = (path: string, gpx: Gpx, options?: WriteOptions): Promise<void> =>
  run(Effect.provide(GpxFile.write(path, gpx, options), layer), options)
