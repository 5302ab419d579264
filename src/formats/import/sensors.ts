/** Reads the sensors of a recording, whether or not it has positions. */
import type * as DateTime from "effect/DateTime"
import type * as Stream from "effect/Stream"
import { mapBatches } from "#runtime/streams"
import * as Sensors from "../../analysis/Sensors.js"
import type { Source } from "../../codec/read/streams.js"
import { withWarnings } from "../../issues/warnings.js"
import type { ReadError } from "../../model/GpxError.js"
import { isAboutGpx } from "../../model/Issue.js"
import type { AnyReader } from "./dispatch.js"
import type { ImporterOptions, ImportOptions } from "./options.js"

/** What the sensors read at one time. */
export interface TimedReadings extends Sensors.Readings {
  readonly time: DateTime.Utc
}

export const readingsOf = <E, R>(
  reader: AnyReader,
  input: Source<E, R>,
  options: ImportOptions = {}
): Stream.Stream<TimedReadings, E | ReadError, R> => {
  const forSensors: ImporterOptions = {
    ...options,
    ...{ extensions: "keep", onWarning: undefined, allowIndoor: true, allowEmpty: true, ignoresPositions: true }
  }
  return withWarnings(options, (warn) =>
    mapBatches(reader.events(input, forSensors), (events) =>
      events.flatMap((event) => {
        if (event._tag === "Warning" && !isAboutGpx(event.issue)) warn(event.issue)
        if (!("point" in event) || event.point.time === undefined) return []
        const readings = Sensors.read(event.point)
        return Object.keys(readings).length === 0 ? [] : { time: event.point.time, ...readings }
      })
    )
  )
}
