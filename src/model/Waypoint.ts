/** A point. Waypoints, route points and track points are all this one type. */
import * as DateTime from "effect/DateTime"
import { dual } from "effect/Function"
import * as Either from "#runtime/Either"
import { utc } from "#runtime/renamed"
import * as Schema from "#runtime/Schema"
import { Degrees, DgpsStation, Latitude, latitude, Longitude, longitude } from "./Coordinate.js"
import type { InvalidCoordinate, InvalidValue } from "./GpxError.js"
import { attempt, checkChoice, checkNumber, checkOptional, checkTime, type TimeInput } from "./internal/arguments.js"
import { invalidValue, orThrow } from "./internal/checks.js"
import { describedFields } from "./internal/commonFields.js"
import { OBJECT, checkingArguments } from "./internal/dual.js"
import { FIXES } from "./internal/ranges.js"
import { addReading, rangeOf, type Readings, SENSORS } from "./internal/readings.js"
import { Count, Decimal, Time } from "./internal/scalars.js"
import { defined, setter, type Update, withField } from "./internal/updates.js"
import type { Link } from "./Link.js"

/** The kind of position fix. `"none"` means that there was no fix; leave the field out if it is unknown. */
export type Fix = (typeof FIXES)[number]

/** The schema of a fix, which lists them in `literals`. */
export const Fix: Schema.Literal<[...typeof FIXES]> = Schema.oneOf(FIXES, {
  identifier: "Fix",
  description: "The kind of position fix"
})

const fields = {
  /** Degrees north of the equator, from -90 to 90. */
  lat: Latitude,
  /** Degrees east of Greenwich, from -180 to below 180. */
  lon: Longitude,
  ele: Schema.described(Decimal, "Elevation in metres"),
  time: Schema.described(Time, "When the point was recorded, in UTC"),
  course: Schema.described(Degrees, "Direction of travel (a field of GPX 1.0)"),
  speed: Schema.described(Decimal, "Metres a second (a field of GPX 1.0)"),
  magvar: Schema.described(Degrees, "Magnetic variation"),
  geoidheight: Schema.described(Decimal, "Height of the geoid above the WGS84 ellipsoid, in metres"),
  ...describedFields,
  sym: Schema.described(Schema.String, "The name of the symbol on the device"),
  /** The kind of position fix. */
  fix: Schema.optional(Fix),
  sat: Schema.described(Count, "The number of satellites used"),
  hdop: Schema.described(Decimal, "Horizontal dilution of precision"),
  vdop: Schema.described(Decimal, "Vertical dilution of precision"),
  pdop: Schema.described(Decimal, "Position dilution of precision"),
  ageofdgpsdata: Schema.described(Decimal, "Seconds since the last DGPS update"),
  /** The number of the DGPS station. */
  dgpsid: Schema.optional(DgpsStation)
}

/** A WGS84 position with GPX's own field names, in metres, seconds and degrees. */
export interface Waypoint extends Schema.Fields<typeof fields> {}

/** The JSON encoding of a point. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of a point. */
export const Waypoint: Schema.Schema<Waypoint, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Waypoint",
  description: "A waypoint, route point or track point"
})

/** Speed and course are fields of a point. The other readings become extensions. */
type SensorInput = { readonly [S in keyof Omit<Readings, "speed" | "course">]?: number | undefined }

/**
 * The fields and sensor readings of a point in plain numbers. A time may be ISO 8601 text, a `Date` or a `DateTime`.
 */
export interface Input extends Omit<Encoded, "time">, SensorInput {
  readonly time?: string | Date | DateTime.DateTime | undefined
}

/** A point's fields, or `[lat, lon]` with an elevation if it has one. */
export type Coordinates = Input | readonly [lat: number, lon: number, ele?: number]

const timeText = (time: Input["time"]): string | undefined =>
  DateTime.isDateTime(time)
    ? DateTime.formatIso(time)
    : time instanceof Date
      ? Number.isNaN(time.getTime())
        ? String(time)
        : time.toISOString()
      : time

const withReadings = (point: Waypoint, input: SensorInput): Waypoint =>
  SENSORS.reduce((result, sensor) => {
    const value =
      sensor === "speed" || sensor === "course" ? undefined : checkOptional(sensor, input[sensor], rangeOf(sensor))
    return value === undefined ? result : { ...result, extensions: addReading(result.extensions ?? [], sensor, value) }
  }, point)

/**
 * Checks every field and reading.
 *
 * @example
 * ```ts
 * import { Either } from "effect"
 * import { Waypoint } from "effect-gpx"
 *
 * const hut = Waypoint.make({ lat: 47.31, lon: 11.38, name: "Hut", time: "2024-06-01T08:00:00+02:00" })
 * console.log(Either.getOrThrow(hut).name, Either.isLeft(Waypoint.make([91, 0]))) // => Hut true
 * ```
 */
export const make: (from: Coordinates) => Either.Either<Waypoint, InvalidCoordinate | InvalidValue> = checkingArguments(
  [OBJECT],
  Either.left,
  (from: Coordinates) => {
    const input: Input = "lat" in from ? from : { lat: from[0], lon: from[1], ele: from[2] }
    return Either.flatMap(Either.all([latitude(input.lat), longitude(input.lon)]), () =>
      Schema.decode(Waypoint)(defined({ ...input, time: timeText(input.time) })).pipe(
        Either.mapLeft(invalidValue),
        Either.flatMap((point) => attempt(() => withReadings(point, input)))
      )
    )
  }
)

/** Like {@link make}, but throws. */
export const unsafeMake = (from: Coordinates): Waypoint => orThrow(make(from))

/** Sets `name`. */
export const withName: Update<Waypoint, string> = setter("name")

/** Sets `desc`. */
export const withDescription: Update<Waypoint, string> = setter("desc")

/** Sets `cmt`. */
export const withComment: Update<Waypoint, string> = setter("cmt")

/** Sets `sym`. */
export const withSymbol: Update<Waypoint, string> = setter("sym")

/** Sets `type`. */
export const withType: Update<Waypoint, string> = setter("type")

/** Sets `ele`, in metres. It throws `InvalidValue` if that is not a finite number. */
export const withElevation: Update<Waypoint, number> = dual(2, (self: Waypoint, ele: number) =>
  withField(self, "ele", checkNumber("ele", ele))
)

/** Sets `time`, from a `DateTime`, a `Date` or ISO 8601 text. */
export const withTime: Update<Waypoint, TimeInput> = dual(2, (self: Waypoint, time: TimeInput) => ({
  ...self,
  time: utc(checkTime("time", time))
}))

/** Sets `fix`. */
export const withFix: Update<Waypoint, Fix> = dual(2, (self: Waypoint, fix: Fix) => ({
  ...self,
  fix: checkChoice("fix", fix, FIXES)
}))

/** Appends a link. GPX 1.0 holds only the first. */
export const addLink: Update<Waypoint, Link> = dual(2, (self: Waypoint, link: Link) => ({
  ...self,
  links: [...(self.links ?? []), link]
}))
