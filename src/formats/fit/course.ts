/** Encodes a course with the messages that Garmin Connect writes, in its order. */
import { FitBaseType, FitEncoder, type FitEncoderField } from "fit-file-parser/encoder"
import { getFitCoursePointId, getFitSportId } from "fit-file-parser/profile"
import { pointBetween } from "../../analysis/locate/wayIndex.js"
import { kindOf, linesOf, stepsOf } from "../../analysis/walk/lines.js"
import type { WalkStep as Step } from "../../analysis/walk/step.js"
import { legLength } from "../../geo/internal/legLength.js"
import { issueOf } from "../../issues/fault.js"
import type { WarningOptions } from "../../issues/warnings.js"
import type { LatLon } from "../../model/Coordinate.js"
import type { Gpx } from "../../model/Gpx.js"
import { aboveZero, checkOptional, refuse } from "../../model/internal/arguments.js"
import type { Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { quote } from "../../text/strings.js"
import { cuesOf, REACH, type Station } from "./cues.js"
import { FIRST_DATE, FIT_EPOCH, KINDS } from "./profile.js"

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

/** The metres between two lines past which it is worth a warning that the course goes straight across. */
const GAP = 500

const [COURSE_FILE, DEVELOPMENT, TIMER, START, STOP_ALL] = [6, 255, 0, 0, 9]
const MAX_UINT32 = 0xfffffffe

/** What GPX files call some of FIT's sports and cues. */
const SYNONYMS = new Map(
  Object.entries({
    biking: "cycling",
    ride: "cycling",
    run: "running",
    hike: "hiking",
    walk: "walking",
    drinking_water: "water",
    water_source: "water",
    restaurant: "food",
    danger_area: "danger",
    restroom: "toilet",
    campground: "campsite"
  })
)

const fitName = (text = ""): string => {
  const name = text
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_")
  return SYNONYMS.get(name) ?? name
}

const field =
  (baseType: FitBaseType, size: number, least: number, most: number) =>
  (number: number, value: number): FitEncoderField => ({
    number,
    size,
    baseType,
    // One past the greatest number stands for none.
    value: Math.round(value) >= least && Math.round(value) <= most ? Math.round(value) : most + 1
  })

const choice = field(FitBaseType.Enum, 1, 0, 0xfe)
const uint16 = field(FitBaseType.Uint16, 2, 0, 0xfffe)
const uint32 = field(FitBaseType.Uint32, 4, 0, MAX_UINT32)
const sint32 = field(FitBaseType.Sint32, 4, -(2 ** 31), 2 ** 31 - 2)

const position = (number: number, { lat, lon }: LatLon): Array<FitEncoderField> =>
  [lat, lon].map((degrees, i) => sint32(number + i, Math.min((degrees * 2 ** 31) / 180, 2 ** 31 - 2)))

/** Text that is cut to so many bytes, between characters, and ends with a NUL. */
const text = (number: number, value: string, most: number): FitEncoderField => {
  const bytes = new Uint8Array(most + 1)
  new TextEncoder().encodeInto(
    value
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .normalize(),
    bytes.subarray(0, most)
  )
  return { number, size: bytes.length, baseType: FitBaseType.String, value: bytes }
}

/** A record of the course. Its time is in seconds on FIT's clock. */
interface CourseRecord extends Station {
  readonly ele: number
  readonly time: number
}

const fitSeconds = (millis: number): number => Math.floor((millis - FIT_EPOCH) / 1000)

/** The records of some steps, each further on and later than the last, and the index of each point's record. */
const recordsOf = (steps: ReadonlyArray<Step>, speed: number | undefined, created: number) => {
  const clock = steps[0]?.sample.clock
  const keepsTimes =
    speed === undefined &&
    steps.every(({ sample }) => clock !== undefined && sample.clock === clock && fitSeconds(sample.time) >= FIRST_DATE)
  const records: Array<CourseRecord> = []
  const indexes = new Map<Waypoint, number>()
  for (const { sample } of steps) {
    const last = records.at(-1)
    const along = last === undefined ? 0 : last.along + legLength(last.point, sample)
    const time = keepsTimes ? fitSeconds(sample.time) : created + Math.round(along / (speed ?? DEFAULT_SPEED))
    if (last === undefined || along - last.along >= 0.01) {
      records.push({ point: sample.point, along, ele: sample.ele, time: Math.max(time, (last?.time ?? 0) + 1) })
    }
    indexes.set(sample.point, records.length - 1)
  }
  return { records, indexes }
}

/** The bytes of the course, or `undefined` if the document has no line that goes anywhere. */
export const encodeCourse = (
  gpx: Gpx,
  options: CourseOptions,
  now: number,
  warn: (issue: Issue) => void
): Uint8Array | undefined => {
  const created = Math.max(FIRST_DATE, fitSeconds(now))
  const steps = Array.from(stepsOf(linesOf(gpx, kindOf(gpx)), kindOf(gpx))).filter(({ isStray }) => !isStray)
  const { indexes, records } = recordsOf(steps, checkOptional("speed", options.speed, aboveZero), created)
  const [first, last, totals] = [records[0], records.at(-1), steps.at(-1)]
  if (first === undefined || last === undefined || totals === undefined || first === last) return undefined
  if (100 * last.along > MAX_UINT32) refuse("A course", "at most 42,949 km long", Math.round(last.along / 1000))
  if (last.time > MAX_UINT32)
    refuse("A course", "over before the year 2126", new Date(FIT_EPOCH + 1000 * last.time).getUTCFullYear())
  const header = gpx.tracks.find(({ segments }) => segments.some(({ points }) => points.length > 0)) ?? gpx.routes[0]
  const sport = getFitSportId(fitName(options.sport ?? header?.type))
  if (sport === null && options.sport !== undefined)
    refuse("sport", "one of FIT's, such as cycling or hiking", options.sport)
  const { cues, far } = cuesOf(gpx, records, indexes)
  const note = (problem: string): void => warn(issueOf("warning", { code: "assumed", problem }, {}))
  if (far.length > 0) {
    const names = far.slice(0, 10).map(({ name }) => (name === undefined ? "one with no name" : quote(name)))
    note(
      `Over ${REACH} m from the line, and so no cue: ${names.join(", ")}${far.length > 10 ? ` and ${far.length - 10} more` : ""}`
    )
  }
  if (last.along - totals.along > GAP)
    note(`The course goes straight across ${Math.round(last.along - totals.along)} m between its lines`)

  const encoder = new FitEncoder()
  const kinds: Array<number> = Object.values(KINDS)
  const write = (kind: number, ...fields: Array<FitEncoderField>) =>
    encoder.writeMessage(kind, fields, kinds.indexOf(kind))
  const timer = (time: number, type: number) => write(KINDS.event, uint32(253, time), choice(0, TIMER), choice(1, type))
  const millis = 1000 * (last.time - first.time)
  // Courses that are made in one second differ in their serial numbers.
  const serial =
    records.reduce((hash, { point }) => (Math.imul(hash, 31) + 1e6 * (point.lat + 2 * point.lon)) >>> 1, 1) || 1
  write(
    KINDS.fileId,
    choice(0, COURSE_FILE),
    uint16(1, DEVELOPMENT),
    uint16(2, 0),
    field(FitBaseType.Uint32z, 4, 1, MAX_UINT32)(3, serial),
    uint32(4, created)
  )
  write(
    KINDS.course,
    text(5, options.name ?? (header?.name || gpx.metadata?.name || "Course"), NAME_BYTES.course),
    choice(4, sport ?? 0)
  )
  write(
    KINDS.lap,
    ...[uint32(253, first.time), uint32(2, first.time), ...position(3, first.point), ...position(5, last.point)],
    ...[
      uint32(7, millis),
      uint32(8, millis),
      uint32(9, 100 * last.along),
      uint16(
        21,
        steps.reduce((sum, { leg }) => sum + (leg?.gain ?? 0), 0)
      ),
      uint16(
        22,
        steps.reduce((sum, { leg }) => sum + (leg?.loss ?? 0), 0)
      )
    ]
  )
  timer(first.time, START)
  for (const { along, ele, point, time } of records) {
    write(KINDS.record, uint32(253, time), ...position(0, point), uint32(5, 100 * along), uint16(2, 5 * (ele + 500)))
  }
  cues.forEach(({ along, index, point, share }, i) => {
    const [to = last, from = to] = [records[index], records[index - 1]]
    const place = pointBetween({ ...from.point, ele: NaN, time: NaN }, { ...to.point, ele: NaN, time: NaN }, share)
    const type = getFitCoursePointId(fitName(point.type)) || getFitCoursePointId(fitName(point.sym))
    write(
      KINDS.coursePoint,
      ...[
        uint16(254, i),
        uint32(1, from.time + share * (to.time - from.time)),
        ...position(2, place),
        uint32(4, 100 * along)
      ],
      ...[choice(5, type ?? 0), text(6, point.name ?? "", NAME_BYTES.cue)]
    )
  })
  timer(last.time, STOP_ALL)
  return encoder.close()
}
