import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Edit from "../../edit/Edit.js"
import * as Bounds from "../../model/Bounds.js"
import { type Gpx, storeBounds } from "../../model/Gpx.js"
import { parseDecimal } from "../../text/numbers.js"
import { type Arguments, atMostOne, type Command, type Flag, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { Job } from "../files/job.js"

/** A flag, and the edit that it asks for. */
interface Step {
  readonly flag: Flag<unknown>
  readonly apply: (gpx: Gpx, args: Arguments) => Gpx
}

const step = <A>(flag: Flag<A>, edit: (gpx: Gpx, value: A, args: Arguments) => Gpx): Step => ({
  flag,
  apply: (gpx, args) => {
    const value = args.get(flag)
    return value === undefined ? gpx : edit(gpx, value, args)
  }
})

const toggle = (name: string, help: string, edit: (gpx: Gpx) => Gpx): Step => step(Flags.toggle(name, help), edit)

const box: Flag<Bounds.Bounds> = {
  name: "box",
  value: "W,S,E,N",
  help: "keep the points in this box",
  expected: "west, south, east and north edges, such as 11.2,47.1,11.6,47.4",
  read: (text) => {
    const [minlon = NaN, minlat = NaN, maxlon = NaN, maxlat = NaN, ...rest] = text.split(",").map(parseDecimal)
    return rest.length > 0 || minlat > maxlat
      ? undefined
      : Either.getOrUndefined(Bounds.make({ minlat, minlon, maxlat, maxlon }))
  }
}

const circle: Flag<Edit.Circle> = {
  name: "hide",
  value: "LAT,LON,RADIUS",
  help: "take out the points around a place",
  expected: "a place and a radius, such as 47.27,11.39,500m",
  read: (text) => {
    const [north = "", east = "", length = "", ...rest] = text.split(",")
    const [lat, lon, radius] = [parseDecimal(north), parseDecimal(east), Flags.aboveZero(Flags.readLength(length))]
    return rest.length === 0 && Math.abs(lat) <= 90 && Math.abs(lon) <= 180 && radius !== undefined
      ? { lat, lon, radius }
      : undefined
  }
}

const shift = Flags.duration("shift", "signed", "move times, as in 2h or -1h30m")
const only = Flags.choice("only", ["tracks", "routes", "waypoints"], "whose times --shift moves (default: all)")
const toTracks = toggle("routes-to-tracks", "make each route a track", Edit.routesToTracks)
const toRoutes = toggle("tracks-to-routes", "make each track a route", Edit.tracksToRoutes)

/** In the order in which they are applied. */
const STEPS = [
  toTracks,
  toggle("merge-tracks", "make all tracks one", Edit.mergeTracks),
  toggle("merge-segments", "make each track one segment", Edit.mergeSegments),
  toggle("fill-times", "interpolate missing times", Edit.fillTimes),
  toggle("fill-elevations", "interpolate missing elevations", Edit.fillElevations),
  step(Flags.integer("smooth", 1, 100_000, "average elevation over this many points"), (gpx, window) =>
    Edit.smoothElevation(gpx, { window })
  ),
  step(shift, (gpx, seconds, { get }) => Edit.shiftTimes(gpx, { seconds, only: get(only) })),
  step(Flags.instant("from", "drop the points before this time"), (gpx, from) => Edit.cropByTime(gpx, { from })),
  step(Flags.instant("to", "drop the points after this time"), (gpx, to) => Edit.cropByTime(gpx, { to })),
  step(box, (gpx, edges) => Edit.cropByBox(gpx, edges)),
  step(circle, (gpx, place) => Edit.hide(gpx, place)),
  step(Flags.length("simplify", "drop points, staying this near the line"), (gpx, metres) =>
    Edit.simplify(gpx, metres)
  ),
  toggle("reverse", "turn routes and tracks round", Edit.reverse),
  toRoutes,
  toggle("strip-times", "take out all times", Edit.stripTimes),
  toggle("strip-extensions", "take out all extensions", Edit.stripExtensions),
  toggle("drop-empty", "drop parts with no points", Edit.dropEmpty),
  toggle("store-bounds", "put the bounds in the metadata", storeBounds)
]

export const edit: Command = {
  name: "edit",
  summary: "Crop, simplify, shift and more, in the order listed",
  files: ["IN", "OUT"],
  flags: [...STEPS.flatMap(({ flag }) => (flag === shift ? [flag, only] : flag)), ...Flags.rewriting],
  example: "ride.gpx public.gpx --hide 47.27,11.39,500m --simplify 5m",
  run: (args) =>
    Effect.gen(function* () {
      yield* atMostOne(args, [toTracks.flag, toRoutes.flag])
      if (args.get(only) && args.get(shift) === undefined)
        return yield* new UsageError({ message: "--only needs --shift." })
      if (STEPS.every(({ flag }) => args.get(flag) === undefined))
        return yield* new UsageError({ message: "Name an edit." })
      const [input = "-", output = "-"] = args.files
      const job = new Job(args, [input])
      yield* job.write(
        output,
        STEPS.reduce((gpx, { apply }) => apply(gpx, args), yield* job.read(input))
      )
    })
}
