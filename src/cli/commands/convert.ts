import * as Effect from "effect/Effect"
import * as Edit from "../../edit/Edit.js"
import { atMostOne, type Command, Failure } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { note, warn } from "../display/terminal.js"
import { labelOf } from "../files/input.js"
import { Job } from "../files/job.js"

const name = { ...Flags.text("name", "NAME", "name of the new track"), short: "n" }
const desc = { ...Flags.text("desc", "TEXT", "description of the new track"), short: "d" }
const sortTime = { ...Flags.toggle("sort-time", "order the points by time"), short: "t" }
const sortName = Flags.toggle("sort-name", "order the points by name, WP2 before WP10")
const preserve = { ...Flags.toggle("preserve", "keep the waypoints too"), short: "p" }

export const convert: Command = {
  name: "convert",
  summary: "Turn the waypoints into a track",
  files: ["IN", "OUT"],
  flags: [name, desc, sortTime, sortName, preserve, ...Flags.rewriting],
  helpFor: new Map([[Flags.verbose, "say what was done, and list every warning"]]),
  example: 'stops.gpx trip.gpx --name "Day 1" --sort-time',
  run: (args) =>
    Effect.gen(function* () {
      yield* atMostOne(args, [sortTime, sortName])
      const { files, get } = args
      const [input = "-", output = "-"] = files
      const job = yield* Job.for(args, input, output)
      const gpx = yield* job.read()
      const sort = get(sortTime) ? "time" : get(sortName) ? "name" : undefined
      const advice = job.isImport
        ? `To make GPX of it, use "import ${input} ${output}".`
        : 'To change the GPX version use "format", and for another format use "export".'
      const converted = yield* Effect.mapError(
        Edit.waypointsToTrack(gpx, {
          name: get(name) ?? "Converted from waypoints",
          desc: get(desc),
          sort,
          preserve: get(preserve)
        }),
        () => new Failure({ message: `${labelOf(input)} has no waypoints to turn into a track. ${advice}` })
      )
      yield* job.write(converted)
      if (job.isImport && gpx.tracks.length + gpx.routes.length > 0) {
        yield* warn('convert made a track of the waypoints. To change only the format, use "import".')
      }
      if (!get(Flags.verbose)) return
      yield* note(`Made a track of ${gpx.waypoints.length} waypoints, in ${sort ?? "file"} order.`)
      yield* note(`The output has ${converted.tracks.length} track(s) and ${converted.waypoints.length} waypoint(s).`)
    })
}
