/** Encodes a course with the messages that Garmin Connect writes, in its order. */
import { getFitSportId } from "fit-file-parser/profile"
import * as Analysis from "../../analysis/Analysis.js"
import { DEFAULT_MAX_JUMP } from "../../analysis/filter/filter.js"
import { between, type WayIndex, wayIndex } from "../../analysis/locate/wayIndex.js"
import { firstLineOf } from "../../analysis/walk/lines.js"
import { legLength } from "../../geo/internal/legLength.js"
import { type Fault, issueOf } from "../../issues/fault.js"
import type { WarningOptions } from "../../issues/warnings.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { Gpx } from "../../model/Gpx.js"
import { aboveZero, checkOptional, refuse } from "../../model/internal/arguments.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { quote } from "../../text/strings.js"
import { sportOf } from "../../vendors/sports.js"
import { type Holds, LeftOut } from "../leftOut.js"
import { type Cues, cuesOf, REACH } from "./cues.js"
import { choice, type Field, FitFile, MAX_UINT32, sint32, text, uint16, uint32, uint32z } from "./encode.js"
import { CUE_TYPES, FIRST_DATE, FIT_EPOCH, KINDS } from "./profile.js"

/** How to write a course. */
export interface CourseOptions extends Pick<WarningOptions, "onWarning"> {
  /** By default, the name of the first track or route, or else of the document. */
  readonly name?: string | undefined
  /** One of FIT's sports, such as `"cycling"` or `"hiking"`. By default, the line's `type` if that names one. */
  readonly sport?: string | undefined
  /** Metres a second, from which the times are made. By default a recording keeps its own, and a plan goes at 5. */
  readonly speed?: number | undefined
  /** With `true`, the points that look like strays stay in the course. */
  readonly raw?: boolean | undefined
}

const DEFAULT_SPEED = 5

/** The bytes of a name that devices show. */
const NAME_BYTES = { course: 63, cue: 15 }

/** The most cues that Garmin's units are reported to keep. */
const MANY_CUES = 200

const [COURSE_FILE, DEVELOPMENT, TIMER, START, STOP_ALL] = [6, 255, 0, 0, 9]

const OF_A_CUE = ["lat", "lon", "ele", "time", "name", "type", "sym", "turn"]
const HOLDS: Holds = {
  format: "FIT course",
  file: ["name"],
  line: ["name", "type"],
  segment: ["turn"],
  waypoint: OF_A_CUE,
  point: [...OF_A_CUE, "road"]
}

const semicircles = (degrees: number): number => Math.min((degrees * 2 ** 31) / 180, 2 ** 31 - 2)
const position = (number: number, { lat, lon }: LatLon): Array<Field> => [
  sint32(number, semicircles(lat)),
  sint32(number + 1, semicircles(lon))
]

const fitSeconds = (millis: number): number => (millis - FIT_EPOCH) / 1000

/**
 * The metres and the seconds from the start to each point. A course is one line, so it goes straight across the gaps
 * between segments. Without a `speed`, a leg takes its recorded time, or else goes at the `usual` speed.
 */
const scheduleOf = (way: WayIndex, speed: number | undefined, usual: number) => {
  const [metres, seconds] = [new Float64Array(way.points.length), new Float64Array(way.points.length)]
  const moments = way.moment.values
  way.points.forEach((point, i) => {
    const last = way.points[i - 1]
    if (last === undefined) return
    const length = way.hasLeg(i) ? way.alongAt(i) - way.alongAt(i - 1) : legLength(last, point)
    const millis = speed === undefined ? (moments[i] ?? NaN) - (moments[i - 1] ?? NaN) : NaN
    metres[i] = (metres[i - 1] ?? 0) + length
    seconds[i] =
      (seconds[i - 1] ?? 0) + (millis >= 0 && millis <= DEFAULT_MAX_JUMP ? millis / 1000 : length / (speed ?? usual))
  })
  const timed = speed === undefined ? way.moment.view().findIndex((it) => !Number.isNaN(it)) : -1
  return { metres, seconds, start: fitSeconds(moments[timed] ?? NaN) - (seconds[timed] ?? NaN) }
}

const namesOf = (points: ReadonlyArray<Waypoint>): string => {
  const names = points.slice(0, 10).map(({ name }) => (name === undefined ? "one with no name" : quote(name)))
  return `${names.join(", ")}${points.length > 10 ? ` and ${points.length - 10} more` : ""}`
}

/** What the course has changed, and what a device may not take. */
const changesOf = ({ cues, far, unmade }: Cues, strays: number, joined: number): Array<Fault> =>
  [
    far.length > 0 && { problem: `Over ${REACH} m from the line, and so no cue: ${namesOf(far)}` },
    unmade.length > 0 && { problem: `The line does not make these turns, and so they are no cues: ${namesOf(unmade)}` },
    cues.length > MANY_CUES && {
      problem: `The course has ${cues.length} cues, and Garmin units are reported to keep only ${MANY_CUES}`
    },
    strays > 0 && {
      problem: `The course leaves out ${strays === 1 ? "a stray point" : `${strays} stray points`}, which can be kept`,
      option: "raw"
    },
    joined > REACH && { problem: `The course goes straight across ${Math.round(joined)} m of gaps between its lines` }
  ].flatMap((it) => (it === false ? [] : { code: "assumed", ...it }))

/**
 * The bytes of the course, or `undefined` if the document has no line that goes anywhere. `createdAt` gives the
 * milliseconds of its creation, and is told a number by which the course differs from others.
 */
export const encodeCourse = (
  gpx: Gpx,
  options: CourseOptions,
  createdAt: (serial: number) => number,
  warn: (issue: Issue) => void
): Uint8Array | undefined => {
  const speed = checkOptional("speed", options.speed, aboveZero)
  const chosen =
    options.sport === undefined
      ? undefined
      : (getFitSportId(sportOf(options.sport) ?? options.sport) ??
        refuse("sport", "one of FIT's, such as cycling or hiking", options.sport))
  const { sport, stats, way } = Analysis.run(
    gpx,
    Analysis.all({ way: wayIndex, stats: Analysis.summary, sport: Analysis.sport }),
    { raw: options.raw }
  )
  const { points } = way
  const { metres, seconds, start: recorded } = scheduleOf(way, speed, stats.averageSpeed || DEFAULT_SPEED)
  const [first, last, length = 0, duration = 0] = [points[0], points.at(-1), metres.at(-1), seconds.at(-1)]
  if (first === undefined || last === undefined || length < 0.01) return undefined
  const serial = points.reduce((hash, { lat, lon }) => (Math.imul(hash, 31) + 1e6 * (lat + 2 * lon)) >>> 1, 1) || 1
  const created = Math.max(FIRST_DATE, Math.floor(fitSeconds(createdAt(serial))))
  const start = recorded >= FIRST_DATE ? recorded : created
  if (100 * length > MAX_UINT32) refuse("A course", "at most 42,949 km long", Math.round(length / 1000))
  if (start + duration > MAX_UINT32)
    refuse("A course", "over before the year 2126", new Date(FIT_EPOCH + 1000 * (start + duration)).getUTCFullYear())

  const found = cuesOf(gpx, way)
  for (const fault of changesOf(found, stats.strayPoints ?? 0, length - way.alongAt(points.length - 1)))
    warn(issueOf("warning", fault, {}))
  if (options.onWarning !== undefined) {
    const leftOut = new LeftOut(HOLDS).addAll(gpx)
    if (stats.trackPoints > 0 && stats.routePoints > 0) leftOut.name("file", "the lines of the routes")
    leftOut.issues().forEach(warn)
  }

  const file = new FitFile()
  const line = firstLineOf(gpx)
  const name = options.name ?? (line?.name || gpx.metadata?.name || "Course")
  const timer = (time: number, type: number): void =>
    file.write(KINDS.event, uint32(253, time), choice(0, TIMER), choice(1, type))
  file.write(
    KINDS.fileId,
    choice(0, COURSE_FILE),
    uint16(1, DEVELOPMENT),
    uint16(2, 0),
    uint32z(3, serial),
    uint32(4, created)
  )
  file.write(KINDS.course, text(5, name, NAME_BYTES.course), choice(4, chosen ?? getFitSportId(sport ?? "") ?? 0))
  file.write(
    KINDS.lap,
    ...[uint32(253, start), uint32(2, start), ...position(3, first), ...position(5, last)],
    ...[uint32(7, 1000 * duration), uint32(8, 1000 * duration), uint32(9, 100 * length)],
    ...[uint16(21, stats.elevationGain ?? 0), uint16(22, stats.elevationLoss ?? 0)]
  )
  timer(start, START)
  let reached = -Infinity
  points.forEach((point, i) => {
    const [along = 0, time = 0, ele = NaN] = [metres[i], seconds[i], way.ele.values[i]]
    // A point where the line stands still is no record, unless it ends the course.
    if (along - reached < 0.01 && (i < points.length - 1 || time === seconds[i - 1])) return
    reached = along
    file.write(
      KINDS.record,
      uint32(253, start + time),
      ...position(0, point),
      uint32(5, 100 * along),
      uint16(2, 5 * (ele + 500))
    )
  })
  found.cues.forEach(({ index, name, share, type }, i) => {
    const at = (values: Float64Array): number => between(values[index - 1] ?? 0, values[index] ?? 0, share)
    file.write(
      KINDS.coursePoint,
      ...[uint16(254, i), uint32(1, start + at(seconds)), ...position(2, way.onLeg(index, share)?.point ?? first)],
      ...[uint32(4, 100 * at(metres)), choice(5, CUE_TYPES.indexOf(type)), text(6, name, NAME_BYTES.cue)]
    )
  })
  timer(start + duration, STOP_ALL)
  return file.close()
}
