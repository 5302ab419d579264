// No function guesses at its arguments, and none throws that could fail in its result.
import { Cause, Effect, Either, Exit, Stream } from "effect"
import * as Library from "effect-gpx"
import { join } from "node:path"
import { layer } from "effect-gpx/node"
import { expect, it } from "vitest"
import { lines } from "../../scripts/typed-uses.mjs"
import { at, chunked, docOf, failure, gpx, read, tempFolder, trk, trkpt, write } from "../support/index.js"

const { Csv, Edit, EditStream, GeoJson, GpxEvent, GpxFile, Parser, Stats, Validation } = Library
const doc = docOf([at(0, 0), at(1, 100), at(2, 14 * 3600)])
const uses = lines.join("\n")
const functionOf = (name) => name.split(".").reduce((it, key) => it[key], Library)

/** The error of a call, however that is delivered. */
const errorOf = (call) => {
  const result = Either.merge(Either.try({ try: call, catch: (error) => Effect.fail(error) }))
  const run = Effect.isEffect(result) ? result : Stream.runDrain(result)
  return Exit.match(Effect.runSyncExit(run), { onFailure: Cause.squash, onSuccess: () => undefined })
}

it("refuses what is neither the subject nor options, in every dual", async () => {
  const duals = Array.from(uses.matchAll(/^use\(\(\): \(.*\) => ([A-Z]\w+\.\w+)\(\)\)$/gm), ([, name]) => name)
  const strangers = [null, 5, { type: "FeatureCollection", features: [], metadata: {} }, Promise.resolve(doc)]
  const others = duals.filter((name) => !/^Extension|Locat/.test(name))
  expect(others).toEqual(expect.arrayContaining(["Stats.ofGpx", "Import.entries", "Import.readings"]))
  for (const name of others) {
    for (const stranger of strangers) {
      expect(
        errorOf(() => functionOf(name)(stranger)),
        name
      ).toMatchObject({ _tag: "InvalidValue" })
    }
    // The best efforts take a list in the place of options.
    const nothing = /^Stats.best/.test(name) ? [] : {}
    expect([functionOf(name)(), functionOf(name)(nothing)], name).toEqual([expect.any(Function), expect.any(Function)])
  }
  expect(() => Stats.ofGpx(doc.tracks[0])).toThrow("must be a GPX document, not an object with segments")
  expect(
    (
      await Effect.runPromise(
        Effect.provide(Effect.flip(GpxFile.write(join(tempFolder(), "a.gpx"), doc.tracks[0])), layer)
      )
    )._tag
  ).toBe("InvalidValue")
})

it("never throws where it gives an Effect, a Stream, a Sink or an Either", () => {
  const calls = [
    ...uses.matchAll(/\): import\("effect\/(?:Either|Effect|Stream|Sink)"\)\..* => ([A-Z]\w+\.\w+)\((a0.*)\)\)$/gm)
  ]
  expect(calls.map(([, name]) => name)).toEqual(expect.arrayContaining(["Export.write", "Analysis.sink"]))
  const thrown = calls.flatMap(([, name, parameters]) =>
    [null, 42, [null], { a: 1 }].flatMap((bad) =>
      Either.isLeft(Either.try(() => functionOf(name)(...parameters.split(",").map(() => bad))))
        ? `${name} ${JSON.stringify(bad)}`
        : []
    )
  )
  expect(thrown).toEqual([])
})

it.each([
  ["maxDop", Stream.run(Stream.empty, Validation.sink({ maxDop: -1 }))],
  ["mode", Parser.validate(chunked(""), { mode: "lax" })],
  ["seconds", Stream.runDrain(EditStream.shiftTimes(GpxEvent.fromGpx(doc), { seconds: NaN }))],
  ["9999", Stream.runDrain(EditStream.shiftTimes(GpxEvent.fromGpx(doc), { seconds: 1e12 }))],
  ["sort", Edit.waypointsToTrack({ ...doc, waypoints: [at(0)] }, { sort: "size" })]
])("fails for a bad %s", (name, effect) =>
  expect(failure(effect)).toMatchObject({ _tag: "InvalidValue", message: expect.stringContaining(name) })
)

it("takes a zone by its name, and a duration as text", () => {
  expect([Edit.splitByDay(doc).length, Edit.splitByDay(doc, { timeZone: "America/Lima" }).length]).toEqual([2, 1])
  expect(Edit.cropByTime(doc, { on: "2021-03-04", timeZone: "-05:00" })).toEqual(doc)
  expect(Edit.shiftTimes(doc, { seconds: "-1.5 hours" })).toEqual(Edit.shiftTimes(doc, { seconds: -5400 }))
  expect([Edit.splitByGap(doc, "1 minute").length, Edit.splitByGap(doc, "10 minutes").length]).toEqual([3, 2])
  expect(() => Edit.trimTime(doc, { start: "10 fortnights" })).toThrow("10 minutes")
  expect(() => Edit.splitByDay(doc, { timeZone: "Mars/Olympus" })).toThrow("timeZone")
})

it("ends a day before the next midnight", () =>
  expect(Library.Gpx.pointCount(Edit.cropByTime(doc, { on: "2021-03-04" }))).toBe(2))

it("runs the effect of onWarning in a function that gives an Either, too", () => {
  const codes = []
  const onWarning = ({ code }) => Effect.sync(() => codes.push(code))
  Csv.parseString("lat,lon\n1,2\n99,2", { onWarning })
  GeoJson.toGpx(
    {
      type: "LineString",
      coordinates: [
        [1, 2],
        [1, 99]
      ]
    },
    { onWarning }
  )
  expect(codes).toEqual(["invalid-point", "invalid-point"])
})

it("finds with validate: true what Validation finds", () => {
  const points = [1, 1.001, 1.002, 5, 1.004, 1.005].map((lat, i) => trkpt(lat, `<time>2024-06-01T08:0${i}:00Z</time>`))
  const source = gpx(trk(points.join("")))
  const written = []
  write(read(source).doc, { validate: true, onWarning: ({ code }) => written.push(code) })
  const found = Validation.warnings(read(source).doc).map(({ code }) => code)
  expect([found, read(source, { validate: true }).codes, written]).toEqual(Array(3).fill(["stray-position"]))
})
