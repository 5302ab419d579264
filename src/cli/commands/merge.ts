import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { resolve } from "node:path"
import { millisOf } from "#runtime/renamed"
import { legsOf } from "../../analysis/filter/sample.js"
import * as Stats from "../../analysis/Stats.js"
import * as Edit from "../../edit/Edit.js"
import { sortedBy } from "../../edit/internal/time.js"
import type { Gpx } from "../../model/Gpx.js"
import { type Command, Failure } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { warn } from "../display/terminal.js"
import { find, RECORDINGS } from "../files/folders.js"
import { identityOf, labelOf } from "../files/input.js"
import { Job } from "../files/job.js"
import { addedByJoin } from "./remarks.js"
import { hintAtSensors } from "./sensors.js"

const output = { ...Flags.text("output", "OUT", "file to write (default: standard output)"), short: "o" }
const join = Flags.choice("join", ["tracks", "segments"], "also make one track, or one track of one segment")
const sortTime = Flags.toggle("sort-time", "put the tracks in order of time, not of the files")

/** Whether some track starts before the one in front of it has ended. */
const runsBackwards = (gpx: Gpx): boolean =>
  legsOf(
    gpx.tracks.map((track) => Stats.ofTrack(track)).filter(({ startTime }) => startTime !== undefined),
    (before, after) => (millisOf(after.startTime) ?? 0) - (millisOf(before.endTime) ?? 0)
  ).some((gap) => gap < 0)

export const merge: Command = {
  name: "merge",
  summary: "Join files, or those of a folder, into one",
  files: ["FILE..."],
  flags: [output, join, sortTime, ...Flags.rewriting],
  example: "day1.gpx day2.gpx -o trip.gpx --join tracks",
  run: (args) =>
    Effect.gen(function* () {
      const { get } = args
      const target = get(output) ?? "-"
      const last = args.files.at(-1) ?? "-"
      if (
        get(output) === undefined &&
        args.files.length > 1 &&
        last !== "-" &&
        (yield* identityOf(last)) === undefined
      ) {
        return yield* new Failure({
          message: `There is no file ${last} to merge. To write to it, use --output ${last}.`
        })
      }
      const job = yield* Job.for(args, args.files[0] ?? "-", target)
      const { files, inputs } = yield* find(args, {
        ...RECORDINGS,
        isExcluded: (it) => resolve(it) === resolve(target)
      })
      const read = [...(yield* Stream.runCollect(Stream.mapEffect(inputs, (it) => job.read(it))))]
      const measured = read.map((gpx) => ({ gpx, stats: Stats.ofGpx(gpx) }))
      // The first document gives the name, so the documents are sorted as well as their tracks.
      const documents = get(sortTime)
        ? sortedBy(
            measured,
            ({ stats }) => millisOf(stats.startTime),
            (a, b) => a - b
          ).map(({ gpx }) => gpx)
        : read
      if (!Arr.isNonEmptyArray(documents)) return
      const merged = get(sortTime) ? Edit.sortByTime(Edit.merge(documents)) : Edit.merge(documents)
      const joined = get(join) === undefined ? merged : Edit.mergeTracks(merged)
      const older = files.filter((_, i) => read[i]?.version !== merged.version)
      if (files.length > 1 && (yield* job.reads(target === "-" ? "/dev/stdout" : target))) {
        yield* warn(
          `${target === "-" ? "The output" : target} is also an input, so what it already held is merged in again.`
        )
      }
      if (job.format === "gpx" && older.length > 0 && Flags.writeOptions(args).version === undefined) {
        yield* warn(
          `${older.map(labelOf).join(", ")} changes from GPX 1.0 to 1.1. To choose the version, add --gpx-version.`
        )
      }
      if (get(join) !== undefined && runsBackwards(merged)) {
        const advice = get(sortTime)
          ? "The tracks overlap in time."
          : "To put the tracks in order of time, add --sort-time."
        yield* warn(`Times run backwards across a join. ${advice}`)
      }
      yield* hintAtSensors(
        files,
        measured.map(({ stats }) => stats)
      )
      const result = get(join) === "segments" ? Edit.mergeSegments(joined) : joined
      const added = result === joined ? undefined : addedByJoin(joined, result)
      if (added !== undefined) yield* warn(`--join ${added}`)
      yield* job.write(result)
    })
}
