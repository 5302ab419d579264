import { Effect, Stream } from "effect"
import { Gpx, Parser, Validation, Writer } from "effect-gpx"
import { expect, it } from "vitest"
import { at, chunked, docOf, everything, failure, gpx, read, readError, trk, trkpt, wpt } from "../support/index.js"

const findings = (doc) =>
  Validation.validate(doc).issues.map(({ code, level, location }) => `${level} ${code} at ${location}`)
const inverted = '<metadata><bounds minlat="2" minlon="0" maxlat="1" maxlon="5"/></metadata>'

it("finds breaches in a document built by hand", () => {
  const doc = {
    ...docOf(),
    creator: undefined,
    waypoints: [{ lat: 91, lon: 0, dgpsid: 2000 }],
    routes: [{ points: [{ lat: 1 }] }],
    tracks: []
  }
  expect(Validation.errors(doc).map(({ location, message }) => `${location}: ${message}`)).toEqual([
    "document: creator is missing",
    "waypoint 1: lat must be a latitude from -90 to 90, not 91",
    "waypoint 1: dgpsid must be a whole number from 0 to 1023, not 2000",
    "route 1, point 1: lon is missing"
  ])
  expect(Validation.isValid(doc)).toBe(false)
})

it.each([
  [at(2, 5), "time-order"],
  [at(900, 11), "implausible-speed"],
  [at(2, 20, { ele: 20_000 }), "implausible-elevation"],
  [at(2, 20, { pdop: 99 }), "implausible-dop"],
  [at(2, 20, { sat: 99 }), "implausible-satellites"],
  [[0, 0], "zero-position"]
])("warns of %j", (point, code) => {
  const doc = docOf([at(0, 0)], [at(1, 10), point])
  expect([findings(doc), Validation.isValid(doc), Validation.warnings(doc).length]).toEqual([
    [`warning ${code} at track 1, segment 2, point 2`],
    true,
    1
  ])
})

it("warns of empty parts, unset clocks, and points outside the bounds", () => {
  expect(findings(everything())).toEqual(["warning empty-part at track 1, segment 2"])
  expect(findings(docOf([]))).toEqual(["warning empty-part at track 1"])
  const moved = { ...Gpx.storeBounds(docOf([at(0)])), waypoints: docOf([at(1, -1.5e9)]).tracks[0].segments[0].points }
  expect(findings(moved)).toEqual(["warning outside-bounds at waypoint 1", "warning implausible-time at waypoint 1"])
})

it("takes a list that is left out for an empty one", () => {
  expect(findings({ version: "1.1", creator: "t", tracks: [{}] })).toEqual(["warning empty-part at track 1"])
})

it("validates while streaming, with the reader's warnings", () => {
  const report = Effect.runSync(
    Stream.run(Parser.events(chunked(gpx(inverted + wpt("<ele>x</ele>")))), Validation.sink())
  )
  expect([report.isValid, report.issues.map(({ code }) => code)]).toEqual([false, ["inverted-bounds", "invalid-value"]])
})

it("validates on reading and on writing only when asked", () => {
  const { doc } = read(gpx(inverted))
  expect(readError(gpx(inverted), { validate: true })).toMatchObject({
    _tag: "ValidationError",
    line: 1,
    issues: [{ code: "inverted-bounds" }]
  })
  expect(failure(Writer.writeString(doc, { validate: true }))._tag).toBe("ValidationError")
  expect(
    failure(Writer.writeString({ ...docOf(), waypoints: [{ lat: 91, lon: 0 }] }, { validate: true })).issues
  ).toMatchObject([{ location: "waypoint 1" }])
  expect(read(gpx(trk(trkpt(1, "<sat>99</sat>"))), { validate: true }).codes).toEqual(["implausible-satellites"])
})

it("lists every finding of a file with its place, up to a break", () => {
  const report = Effect.runSync(Parser.validate(chunked(gpx(`\n${wpt("<x/>")}\n  ${wpt("<sat>99</sat>")}\n<rte>`))))
  expect(report.issues.map(({ code, column, level, line }) => `${line}:${column} ${level} ${code}`)).toEqual([
    "2:22 error unknown-element",
    "3:3 warning implausible-satellites",
    "4:12 error broken-structure",
    "4:1 warning empty-part"
  ])
  expect(Effect.runSync(Parser.validate(chunked("<kml/>")))).toMatchObject({
    isValid: false,
    issues: [{ code: "unreadable" }]
  })
})
