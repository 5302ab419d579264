// FIT courses, as fit-file-parser's parser reads them.
import { Effect, Stream } from "effect"
import { Fit } from "effect-gpx"
import FitParser from "fit-file-parser"
import { fix } from "./recordings.js"

export const bytesOf = (stream) => Effect.map(Stream.runCollect(stream), (chunks) => Buffer.concat([...chunks]))
export const parsed = (bytes) => new FitParser({ force: false, mode: "list" }).parseAsync(bytes)

export const courseOf = async (gpx, options = {}) => {
  const issues = []
  const bytes = await Effect.runPromise(
    bytesOf(Fit.writeCourse(gpx, { ...options, onWarning: (it) => issues.push(it) }))
  )
  const { course_points: cues = [], ...course } = await parsed(bytes)
  return { ...course, bytes, cues, warnings: issues.map(({ message }) => message) }
}

export const north = (...metres) => metres.map((it) => fix(it, 0))
