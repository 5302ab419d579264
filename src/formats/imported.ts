/** What the importers share: points from loose values, and a home for values that GPX has no field for. */
import * as Option from "effect/Option"
import * as Either from "#runtime/Either"
import * as Extension from "../model/Extension.js"
import { InvalidCoordinate, InvalidValue } from "../model/GpxError.js"
import { wrapLongitude } from "../model/internal/ranges.js"
import * as Waypoint from "../model/Waypoint.js"
import { quote } from "../text/strings.js"
import { parseLooseTime, parseTime } from "../text/times.js"
import { addReading } from "../vendors/readings.js"
import type { Sensor } from "../vendors/vendor.js"

/** What an import can fail with. */
export type ImportError = InvalidCoordinate | InvalidValue

const PROPERTY = { namespace: "urn:effect-gpx:properties", prefix: "imported", name: "property" }

/** An extension that holds a named value as JSON. */
export const property = (name: string, value: unknown): Extension.Extension => ({
  ...PROPERTY,
  attributes: [{ namespace: "", prefix: "", name: "name", value: name }],
  content: JSON.stringify(value)
})

const parseJson = Option.liftThrowable((text: string): unknown => JSON.parse(text))

/** The values that {@link property} stored in a part. */
export const propertiesOf = ({ extensions = [] }: Extension.Holder): Record<string, unknown> =>
  Object.fromEntries(
    extensions
      .filter(Extension.is(PROPERTY))
      .flatMap((it) =>
        Option.toArray(Option.all([Extension.attribute(it, "name"), parseJson(Extension.textContent(it))]))
      )
  )

/** A time in a spelling that the schema takes. */
const timeAt = (text: string, where: string): string | Date => {
  if (!Number.isNaN(parseTime(text))) return text
  const millis = parseLooseTime(text)
  if (!Number.isNaN(millis)) return new Date(millis)
  throw new InvalidValue({ message: `${where}: ${quote(text)} is not a time such as 2024-06-01T06:00:00Z` })
}

/** Checks a point, and throws an error that starts with `where`. Longitudes up to 360 are brought into range. */
export const importPoint = (
  input: Waypoint.Input & { readonly time?: string | undefined },
  readings: ReadonlyArray<readonly [Sensor, number]>,
  where: string
): Waypoint.Waypoint => {
  const time = input.time === undefined ? undefined : timeAt(input.time, where)
  const lon = Math.abs(input.lon) <= 360 ? wrapLongitude(input.lon) : input.lon
  const point = Either.getOrThrowWith(
    Waypoint.make({ ...input, lon, time }),
    ({ _tag, message }) =>
      new (_tag === "InvalidValue" ? InvalidValue : InvalidCoordinate)({ message: `${where}: ${message}` })
  )
  const extensions = readings.reduce((all, [sensor, value]) => addReading(all, sensor, value), point.extensions ?? [])
  return Extension.replaceAll(point, extensions)
}

/** Runs an importer, and turns the errors that it throws into its result. */
export const importing = <A>(work: () => A): Either.Either<A, ImportError> =>
  Either.try({
    try: work,
    catch: (error) => {
      if (error instanceof InvalidValue || error instanceof InvalidCoordinate) return error
      throw error
    }
  })
