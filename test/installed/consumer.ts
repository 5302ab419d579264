import { Effect, pipe } from "effect"
import { Geodesy, Gpx, type GpxError, GpxFile, Parser, Waypoint, Writer } from "effect-gpx"
import { layer } from "effect-gpx/node"
import { parseString, writeString } from "effect-gpx/promise"
import * as Stats from "effect-gpx/Stats"

// @ts-expect-error A plain number is no latitude, which shows that the types came with the package.
export const unchecked: Waypoint.Waypoint = { lat: 1, lon: 2 }

const gpx = parseString(writeString(await Effect.runPromise(Effect.provide(GpxFile.read("ride.gpx"), layer))))
console.log(`${Gpx.trackPointCount(gpx)} points, ${Math.round((Stats.ofGpx(gpx).distance ?? 0) / 1000)} km`)

// A function with options works with none, wherever a function of one argument is wanted.
export const metres: number | undefined = pipe(gpx, Stats.ofGpx).distance
export const length: number = pipe(gpx, Gpx.trackPoints, Geodesy.pathLength)
export const loose: Effect.Effect<Gpx.Gpx, unknown, unknown> = GpxFile.bytes("ride.gpx").pipe(Parser.parse)
export const text: Effect.Effect<string, GpxError.GpxError, GpxFile.Services> = GpxFile.bytes("ride.gpx").pipe(
  Parser.parse(),
  Effect.flatMap(Writer.writeString)
)

// Every type in these has a name that a declaration can use.
export const copies = {
  ...gpx,
  point: { ...Waypoint.unsafeMake([1, 2]) },
  track: { ...gpx.tracks[0] },
  about: { ...gpx.metadata },
  stats: { ...Stats.ofGpx(gpx) }
}
