import { Effect } from "effect"
import { Gpx, GpxFile, type Waypoint } from "effect-gpx"
import { layer } from "effect-gpx/node"
import { parseString, writeString } from "effect-gpx/promise"
import * as Stats from "effect-gpx/Stats"

// @ts-expect-error A plain number is no latitude, which shows that the types came with the package.
export const unchecked: Waypoint.Waypoint = { lat: 1, lon: 2 }

const gpx = parseString(writeString(await Effect.runPromise(Effect.provide(GpxFile.read("ride.gpx"), layer))))
console.log(`${Gpx.trackPointCount(gpx)} points, ${Math.round((Stats.ofGpx(gpx).distance ?? 0) / 1000)} km`)
