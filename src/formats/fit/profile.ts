/** What the numbers of FIT's messages and fields mean, as far as they are read. */
import { withoutNoise } from "../../text/numbers.js"
import type { Figure } from "../../vendors/totals.js"
import type { MEASURES } from "../import/recording.js"
import type { Message } from "./decode.js"

/** The kinds of message. */
export const KINDS = {
  fileId: 0,
  sport: 12,
  session: 18,
  lap: 19,
  record: 20,
  event: 21,
  location: 29,
  course: 31,
  coursePoint: 32,
  heartRates: 132,
  fieldDescription: 206
} as const

/** Smaller times count from when a device was switched on. */
export const FIRST_DATE = 0x10000000

export const FIT_EPOCH: number = Date.UTC(1989, 11, 31)

/** The instant of a time on FIT's clock, or `NaN`. */
export const millisOf = (seconds: number): number =>
  seconds >= FIRST_DATE && seconds < 2 ** 32 ? Math.round(FIT_EPOCH + seconds * 1000) : NaN

/** A semicircle is 8e-8 degrees, so nine decimals lose nothing. */
export const degreesOf = (semicircles: number): number => Math.round(((semicircles * 180) / 2 ** 31) * 1e9) / 1e9

/** A number in a message: the fields that may hold it, of which the first counts, and its scale and offset. */
export interface Quantity {
  readonly fields: ReadonlyArray<number>
  readonly scale: number
  readonly offset: number
}

const scaled = (scale: number, ...fields: ReadonlyArray<number>): Quantity => ({ fields, scale, offset: 0 })
const plain = (field: number): Quantity => scaled(1, field)
export const altitude = (...fields: ReadonlyArray<number>): Quantity => ({ fields, scale: 5, offset: 500 })

export const valueIn = (message: Message, { fields, offset, scale }: Quantity): number => {
  for (const field of fields) {
    const value = message.number(field)
    if (Number.isFinite(value)) return withoutNoise(value / scale - offset)
  }
  return NaN
}

/** Of a record. */
export const MEASURE_FIELDS: Readonly<Record<(typeof MEASURES)[number], Quantity>> = {
  ele: altitude(78, 2),
  heartRate: plain(3),
  cadence: plain(4),
  power: plain(7),
  airTemperature: plain(13),
  depth: scaled(1000, 92),
  speed: scaled(1000, 73, 6)
}

export type FigureFields = { readonly [F in Figure]?: Quantity }

const SHARED_FIGURES: FigureFields = {
  elapsedSeconds: scaled(1000, 7),
  timerSeconds: scaled(1000, 8),
  distance: scaled(100, 9),
  calories: plain(11)
}

export const SESSION_FIGURES: FigureFields = {
  ...SHARED_FIGURES,
  movingSeconds: scaled(1000, 59),
  averageSpeed: scaled(1000, 124, 14),
  maxSpeed: scaled(1000, 125, 15),
  averageHeartRate: plain(16),
  averageCadence: plain(18),
  elevationGain: plain(22),
  elevationLoss: plain(23),
  minElevation: altitude(127, 71),
  maxElevation: altitude(128, 50)
}

export const LAP_FIGURES: FigureFields = {
  ...SHARED_FIGURES,
  averageSpeed: scaled(1000, 110, 13),
  maxSpeed: scaled(1000, 111, 14),
  averageHeartRate: plain(15),
  maxHeartRate: plain(16),
  averageCadence: plain(17),
  averagePower: plain(19),
  maxPower: plain(20),
  elevationGain: plain(21),
  elevationLoss: plain(22)
}

/** The types of a course point, by number. There is none with the number 26. */
export const CUE_TYPES: ReadonlyArray<string> = `generic summit valley water food danger left right straight first_aid
fourth_category third_category second_category first_category hors_category sprint left_fork right_fork middle_fork
slight_left sharp_left slight_right sharp_right u_turn segment_start segment_end generic campsite aid_station rest_area
general_distance service energy_gel sports_drink mile_marker checkpoint shelter meeting_spot overlook toilet shower gear
sharp_curve steep_incline tunnel bridge obstacle crossing store transition navaid transport alert info`.split(/\s/)

/** What TCX and Garmin's symbols call some of those. */
const PLACES = new Map([
  ...CUE_TYPES.filter((type) => type !== "generic").map((type) => [type, type] as const),
  ...Object.entries({
    "4th_category": "fourth_category",
    "3rd_category": "third_category",
    "2nd_category": "second_category",
    "1st_category": "first_category",
    drinking_water: "water",
    water_source: "water",
    restaurant: "food",
    danger_area: "danger",
    restroom: "toilet",
    campground: "campsite"
  })
])

/** The type of course point that the `type` or the `sym` of a point names, if any. */
export const placeTypeOf = (text: string | undefined): string | undefined =>
  text === undefined
    ? undefined
    : PLACES.get(
        text
          .trim()
          .toLowerCase()
          .replace(/[\s-]+/g, "_")
      )

type Names = Readonly<Partial<Record<number, string>>>

const byNumber = (names: Readonly<Record<string, ReadonlyArray<number>>>): Names =>
  Object.fromEntries(Object.entries(names).flatMap(([name, numbers]) => numbers.map((number) => [number, name])))

/** The kinds of message that someone would miss. The others tell of the device and its settings. */
export const LOST_KINDS: Names = byNumber({
  "workout steps": [27],
  "heart rate variability": [78],
  "pool lengths": [101],
  "segment times": [142],
  sets: [225]
})

/** The fields of a record that someone would miss. The others refine, or follow from, those that are kept. */
export const LOST_FIELDS: Names = byNumber({
  "pedalling dynamics": [30, 43, 44, 45, 46, 47, 67, 68, 69, 70, 71, 72],
  "running dynamics": [39, 40, 41, 83, 84, 85],
  "muscle oxygen": [54, 57],
  "e-bike data": [82, 117, 118, 119, 120],
  "dive data": [93, 94, 95, 96, 97, 98, 123, 129],
  "breathing rate": [99, 108],
  "grit and flow": [114, 115],
  "core temperature": [139]
})
