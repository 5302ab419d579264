// The one rule for bad arguments, and values on their way through JSON and extensions.
import { Arbitrary, Duration, Effect, Either, FastCheck, Option, Schema, Stream } from "effect"
import {
  Edit,
  Extension,
  ExtensionSchema,
  Geodesy,
  Gpx,
  GpxHttp,
  Parser,
  Plot,
  Projection,
  Sensors,
  Stats,
  Track,
  Units,
  Validation,
  Waypoint,
  Writer
} from "effect-gpx"
import { expect, it } from "vitest"
import { at, chunked, docOf, everything, failure, gpx, read, T0, wpt, write } from "../support/index.js"

const doc = docOf([at(0, 0), at(1, 100)])
const point = Waypoint.unsafeMake([1, 2])
const throwing = (effect) => () => {
  throw failure(effect)
}

it.each([
  ["mode", throwing(Parser.parseString(gpx(""), { mode: "Strict" }))],
  ["limits.depth", throwing(Parser.parseString(gpx(""), { limits: { depth: NaN } }))],
  ["limits", throwing(Parser.parseString(gpx(""), { limits: { deep: 1 } }))],
  ["encoding", throwing(Parser.parseString(gpx(""), { encoding: "klingon" }))],
  ["maxRepeats", throwing(Writer.writeString(doc, { maxRepeats: -1 }))],
  ["version", throwing(Writer.writeString(doc, { version: 1.1 }))],
  ["climbThreshold", () => Stats.ofGpx(doc, { climbThreshold: NaN })],
  ["movingThreshold", throwing(Stream.run(Stream.empty, Stats.sink({ movingThreshold: "1" })))],
  ["every", () => Stats.splits(doc, { every: "mile" })],
  ["units", () => Plot.svg(doc, { units: "us" })],
  ["maxSpeed", () => Validation.validate(doc, { maxSpeed: NaN })],
  ["unit", () => Units.length(1, "m", "feet")],
  ["ele", () => Waypoint.withElevation(point, NaN)],
  ["time", () => Waypoint.withTime(point, "soon")],
  ["heartRate", () => Waypoint.unsafeMake({ lat: 1, lon: 2, heartRate: 300 })],
  [
    "point 2",
    () =>
      Track.unsafeFromCoordinates([
        [1, 2],
        [1, 2, NaN]
      ])
  ]
])("names %s", (name, work) =>
  expect(work).toThrow(expect.objectContaining({ _tag: "InvalidValue", message: expect.stringContaining(name) }))
)

it("takes dates, text, durations and readings", () => {
  expect(Waypoint.withTime(point, new Date(T0))).toEqual(Waypoint.withTime(point, "2021-03-04T10:00:00Z"))
  expect(Stats.ofGpx(doc, { maxTimeJump: Duration.minutes(1) })).toEqual(Stats.ofGpx(doc, { maxTimeJump: 60 }))
  const readings = { heartRate: 120, power: 200, speed: 3, airTemperature: -1 }
  expect(Sensors.read(Waypoint.unsafeMake({ lat: 1, lon: 2, ...readings }))).toEqual(readings)
})

it("names the cause when a document went through JSON, and reads that back", () => {
  const all = everything()
  const parsed = JSON.parse(JSON.stringify(all))
  expect(failure(Writer.writeString(parsed)).message).toContain("Gpx.fromJson")
  expect(() => Edit.cropByTime(parsed, { from: new Date(0) })).toThrow("Gpx.fromJson")
  expect(Validation.errors(parsed)[0].message).toContain("Gpx.fromJson")
  for (const json of [parsed, JSON.stringify(all), structuredClone(Gpx.toJson(all))])
    expect(Gpx.equals(Either.getOrThrow(Gpx.fromJson(json)), all)).toBe(true)
  expect([Gpx.fromJson("{").left._tag, Gpx.fromJson({}).left._tag]).toEqual(["InvalidValue", "InvalidValue"])
  const others = [{ ...all, extensions: undefined }, Edit.shiftTimes(all, { seconds: 1 }), Gpx.withName(all, "x")]
  expect(
    [{ ...doc, metadata: undefined, extensions: [] }].map(Gpx.equals(doc)).concat(others.map(Gpx.equals(all)))
  ).toEqual([true, false, false, false])
})

it("calls valid only what can be written", () => {
  const attribute = { namespace: "", prefix: "", name: "a", value: "" }
  const twice = { namespace: "urn:a", prefix: "a", name: "a", content: "", attributes: [attribute, attribute] }
  const bad = [
    { ...doc, extensions: [twice] },
    { ...doc, namespaces: [{ prefix: "a b", uri: "u" }] }
  ]
  expect(bad.map((it) => Validation.isValid(it))).toEqual([false, false])
  const bare = { version: "1.1", creator: "t" }
  expect([Validation.isValid(bare), write(bare)]).toEqual([true, expect.stringContaining('creator="t"')])
  FastCheck.assert(
    FastCheck.property(Arbitrary.make(Gpx.Gpx), (it) => write(it).endsWith(">\n")),
    { numRuns: 15 }
  )
})

it.each([
  gpx('<metadata><bounds minlat="1" minlon="1" maxlat="1" maxlon="1"> </bounds></metadata>'),
  gpx('<metadata><author><email id="a" domain="b">\n</email></author></metadata>'),
  gpx(wpt("<time>\u00A02021-03-04T10:00:00Z</time>")),
  Buffer.from(`\uFEFF${gpx(wpt("<name>a\uD800b</name>"))}`, "utf16le")
])("finds the breach in %s, and reads past it", (input) => {
  expect(Effect.runSync(Parser.validate(chunked(input))).isValid).toBe(false)
  expect(read(input, {}, 3).warnings).toHaveLength(1)
})

it("widens stored bounds without a look at the other points", () => {
  const stored = Gpx.storeBounds(doc)
  const points = new Proxy(stored.tracks[0].segments[0].points, {
    get: (list, key) => (key === "length" ? list.length : expect.unreachable())
  })
  const { metadata } = Gpx.addWaypoint({ ...stored, tracks: [{ segments: [{ points }] }] }, point)
  expect(metadata.bounds).toEqual({ minlat: 1, minlon: -30, maxlat: 45.001, maxlon: 2 })
})

const name = Extension.namespace("urn:a", "a")("value")
const whole = Schema.Int
const word = Schema.String.pipe(Schema.pattern(/^[a-z0-9 ]*$/))

it.each([
  Schema.Struct({ "#text": whole, child: whole }),
  Schema.Union(Schema.TaggedStruct("A", { x: whole }), Schema.TaggedStruct("B", { x: word }), whole),
  Schema.Enums({ Low: 0, High: "high" }),
  Schema.Record({
    key: Schema.String.pipe(Schema.pattern(/^[a-z]{1,3}$/)),
    value: Schema.Union(Schema.Boolean, whole)
  }),
  Schema.Struct({
    "@id": Schema.Union(word, whole),
    list: Schema.optional(Schema.Array(word)),
    "#text": Schema.optional(word)
  })
])("gets what was set, through a file: %#", (schema) => {
  const definition = ExtensionSchema.make(name, schema)
  FastCheck.assert(
    FastCheck.property(Arbitrary.make(schema), (value) => {
      const stored = read(write(Either.getOrThrow(ExtensionSchema.set(doc, definition, value)))).doc
      expect(Option.getOrThrow(Either.getOrThrow(ExtensionSchema.get(stored, definition)))).toEqual(value)
    })
  )
})

it("reads a union from plain XML, and believes an element that was changed", () => {
  const either = ExtensionSchema.make(name, Schema.Union(Schema.String, Schema.Number))
  const [element] = Either.getOrThrow(ExtensionSchema.set({}, either, 5)).extensions
  expect(ExtensionSchema.get({ extensions: [{ ...element, content: "six" }] }, either).right.value).toBe("six")
  const tagged = ExtensionSchema.make(
    name,
    Schema.Union(Schema.TaggedStruct("A", { x: word }), Schema.TaggedStruct("B", { x: whole }))
  )
  expect(
    Either.getOrThrow(ExtensionSchema.set({}, tagged, { _tag: "B", x: 1 })).extensions[0].attributes
  ).toBeUndefined()
})

it.each([
  ["options", () => Edit.trim(doc, 500)],
  ["options", () => Edit.trimTime(doc, 600)],
  ["options", () => Edit.cropByTime(doc, "2024-06-02")],
  ["options", () => Edit.splitByDay(doc, "Europe/Vienna")],
  ["options", () => Stats.splits(doc, "mi")],
  ["options", () => Either.getOrThrowWith(Effect.runSync(Effect.either(Parser.parseString("", "strict"))), (it) => it)],
  ["lat", () => Geodesy.distance({ lat: 37.7, lon: -122.4 }, { lat: -122.4, lon: 37.7 })],
  ["lon", () => Geodesy.pathLength([{ lat: 1, lon: NaN }])],
  ["lat", () => Projection.toWebMercator({ lat: NaN, lon: 1 })],
  ["z", () => Projection.fromXyz({ x: 1, y: 1, z: NaN })],
  ["sensor", () => Sensors.get({ lat: 1, lon: 1 }, "hr")],
  ["sensor", () => Sensors.remove({ lat: 1, lon: 1 }, "hr")],
  ["hr", () => Either.getOrThrowWith(Sensors.set({ lat: 1, lon: 1 }, { hr: 5 }), (it) => it)],
  ["indent", () => GpxHttp.response(doc, { indent: "x" })]
])("does not pass over a bad %s (%#)", (name, call) => {
  expect(call).toThrow(expect.objectContaining({ _tag: "InvalidValue", message: expect.stringMatching(`^${name} `) }))
})

it("works as the callback of map and forEach, which pass an index too", () => {
  expect([doc, doc].map(Stats.ofGpx)).toEqual([Stats.ofGpx(doc), Stats.ofGpx(doc)])
  const texts = Effect.runSync(Effect.forEach([doc, doc], Writer.writeString))
  expect(Effect.runSync(Effect.forEach(texts, Parser.parseString))).toHaveLength(2)
})
