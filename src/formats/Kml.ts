/** KML 2.2, for Google Earth and My Maps. `Import` reads it. */
import * as Stream from "effect/Stream"
import { fromBatches } from "#runtime/streams"
import { type WarningOptions, withWarnings } from "../issues/warnings.js"
import type { Gpx } from "../model/Gpx.js"
import type { InvalidValue } from "../model/GpxError.js"
import { checkChoice } from "../model/internal/arguments.js"
import { DOCUMENT, type WithOptions, withOptions } from "../model/internal/dual.js"
import { kmlOf } from "./kml/export.js"

/** How to draw, and where warnings go. Only `onWarning` hears what KML has no place for. */
export interface Options extends Pick<WarningOptions, "onWarning"> {
  /** `"absolute"` draws all that has elevations in the air, as for a flight. The default is `"ground"`. */
  readonly altitude?: "ground" | "absolute" | undefined
}

/**
 * Writes the waypoints, routes and tracks as UTF-8, with their names, comments, descriptions, elevations, times and
 * colours. A segment with times is a `gx:Track`, which also carries its sensors.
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
  { altitude: true, onWarning: true },
  (gpx: Gpx, options: Options = {}) => {
    const isInAir = checkChoice("altitude", options.altitude, ["ground", "absolute"]) === "absolute"
    const namesLosses = options.onWarning !== undefined
    return withWarnings(options, (warn) => fromBatches(() => kmlOf(gpx, { isInAir, namesLosses, warn })))
  },
  Stream.fail
)
