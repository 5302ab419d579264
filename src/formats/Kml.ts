/** KML 2.2, for Google Earth and My Maps. `Import` reads it. */
import * as Stream from "effect/Stream"
import { fromSteps } from "#runtime/streams"
import { type WarningOptions, withWarnings } from "../issues/warnings.js"
import type { Gpx } from "../model/Gpx.js"
import type { InvalidValue } from "../model/GpxError.js"
import { DOCUMENT, type WithOptions, withOptions } from "../model/internal/dual.js"
import { kmlOf } from "./kml/export.js"

/** Where warnings go. */
export interface Options extends Pick<WarningOptions, "onWarning"> {}

/**
 * Writes the waypoints, routes and tracks as UTF-8, with their names, descriptions, elevations, times and colours. A
 * segment with times is a `gx:Track`, which also carries its sensors.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { GpxFile, Kml } from "effect-gpx"
 * import { layer, readFile } from "effect-gpx/node"
 *
 * await Effect.runPromise(Effect.provide(GpxFile.writeBytes("ride.kml", Kml.write(await readFile("ride.gpx"))), layer))
 * ```
 */
export const write: WithOptions<Gpx, Options, Stream.Stream<Uint8Array, InvalidValue>> = withOptions(
  DOCUMENT,
  { onWarning: true },
  (gpx: Gpx, options: Options = {}) => withWarnings(options, (warn) => fromSteps(() => kmlOf(gpx, warn))),
  Stream.fail
)
