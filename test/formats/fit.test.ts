// The protocol of FIT, byte by byte, and what is read of it beside fit-file-parser's own parser.
import { Effect, Stream } from "effect"
import { GpxEvent, Import, Stats, Writer } from "effect-gpx"
import FitParser, { FitBaseType as Type, FitEncoder } from "fit-file-parser"
import { getFitCoursePointId } from "fit-file-parser/profile"
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { CUE_TYPES } from "../../src/formats/fit/profile.js"
import { definition, field, fit, fitMessage, imported, rawFit, time } from "../support/imports.js"
import { availableInShared, chunked, collect, read, shared, T0 } from "../support/index.js"

const START = FitEncoder.toFitTimestamp(new Date(T0))
const u32 = (value) => [value, value >> 8, value >> 16, value >> 24]
const u16 = (value) => [value, value >> 8]
const [TIMESTAMP, LAT, LON] = [
  [253, 4, Type.Uint32],
  [0, 4, Type.Sint32],
  [1, 4, Type.Sint32]
]
/** 45°N 22.5°W. */
const POSITION = [...u32(2 ** 29), ...u32(-(2 ** 28))]
const secondsOf = (points) => points.map((it) => (Date.parse(it.time) - T0) / 1000)

it("reads both byte orders, and compressed times that roll over", async () => {
  const compressed = (seconds) => [0x80 | 0x20 | ((START + seconds) & 0x1f), ...POSITION]
  const bytes = rawFit(
    definition(0, 20, [TIMESTAMP, LAT, LON], { isBigEndian: true }),
    [0, ...[START, 2 ** 29, -(2 ** 28)].flatMap((it) => u32(it).reverse())],
    definition(1, 20, [LAT, LON]),
    ...[20, 40, 71].map(compressed)
  )
  for (const size of [1, Infinity]) {
    const { points } = await imported(bytes, { mode: "strict" }, size)
    expect(points).toMatchObject(Array(4).fill({ lat: 45, lon: -22.5 }))
    expect(secondsOf(points)).toEqual([0, 20, 40, 71])
  }
})

it.each([
  ["a wider type", [2, 4, Type.Uint32], u32(7500), { ele: 1000 }],
  ["a float", [7, 4, Type.Float32], [0, 0, 0x7a, 0x43], { power: 250 }],
  ["an array", [3, 3, Type.Uint8], [120, 121, 122], { heartRate: 120 }],
  ["plain bytes", [7, 2, Type.Byte], u16(300), { power: 300 }],
  ["a size that its type cannot have", [7, 2, Type.Uint32], u16(300), { power: 300 }],
  ["a negative number", [13, 1, Type.Sint8], [-5], { airTemperature: -5 }],
  ["no value", [7, 2, Type.Uint16], u16(0xffff), {}],
  ["a packed speed", [8, 3, Type.Byte], [0x2c, 0xf1, 0x12], { speed: 3 }]
])("reads a field with %s", async (_, slot, bytes, values) => {
  const { points } = await imported(rawFit(definition(0, 20, [slot, LAT, LON]), [0, ...bytes, ...POSITION]))
  expect(points).toEqual([{ lat: 45, lon: -22.5, ...values }])
})

it.each([
  ["Power", "Watts", 255, { power: 36 }, []],
  ["RP_Power", "W", 7, { power: 36 }, []],
  ["Pace", "km/h", 6, { speed: 10 }, []],
  ["heart_rate", "bpm", 3, {}, ['an app\'s "heart_rate"']],
  ["Form Power", "W", 255, {}, ['an app\'s "Form Power"']]
])("lets the developer's field %s fill a gap, and replace nothing", async (name, unit, native, values, lost) => {
  const text = (it) => [...Buffer.from(it.padEnd(16, "\0"))]
  const { points, warnings } = await imported(
    rawFit(
      definition(1, 206, [0, 1, 2, 15].map((it) => [it, 1, 2]).concat([3, 8].map((it) => [it, 16, 7]))),
      [1, 0, 9, Type.Uint16, native, ...text(name), ...text(unit)],
      definition(0, 20, [LAT, LON, [3, 1, Type.Uint8]], { developer: [[9, 2, 0]] }),
      [0, ...POSITION, 120, ...u16(36)]
    )
  )
  expect(points).toEqual([{ lat: 45, lon: -22.5, heartRate: 120, ...values }])
  expect(warnings.map(({ message }) => message.replace(/.*: /, ""))).toEqual(lost)
})

it("joins the packed heart rates of a strap's memory, which follow in a file of their own", async () => {
  const swim = fit(...[0, 3, 6, 9].map((seconds) => fitMessage.record(seconds, 47)))
  // The strap's clock is at 4,000, then 3 and 6 seconds later. Only the low twelve bits of those are stored.
  const [a, b] = [(4000 + 3072) & 0xfff, (4000 + 6144) & 0xfff]
  const strap = rawFit(
    definition(0, 132, [TIMESTAMP, [9, 4, Type.Uint32], [6, 1, Type.Uint8]]),
    [0, ...u32(START), ...u32(4000), 100],
    definition(1, 132, [
      [6, 2, Type.Uint8],
      [10, 3, Type.Byte]
    ]),
    [1, 103, 106, a, (a >> 8) | (b << 4), b >> 4]
  )
  const { doc, points, warnings } = await imported(Buffer.concat([swim, strap]))
  expect([doc.tracks.length, points.map((it) => it.heartRate), warnings]).toEqual([1, [100, 103, 106, undefined], []])
})

it("names the types of cue as the profile does", () =>
  expect(CUE_TYPES.map(getFitCoursePointId)).toEqual(CUE_TYPES.map((_, i) => (i === 26 ? 0 : i))))

it("gives points before a long file ends, in an order that the writer takes, and keeps its totals", async () => {
  const records = Buffer.alloc(13 * 210_000)
  for (let i = 0; i < 210_000; i++) records.set([0, ...u32(START + i), ...POSITION], 13 * i)
  const session = [...definition(1, 18, [[9, 4, Type.Uint32]]), 1, ...u32(123_456)]
  const bytes = rawFit(definition(0, 20, [TIMESTAMP, LAT, LON]), records, session)
  const unending = Stream.concat(chunked(bytes.subarray(0, -100)), Stream.die("read to the end"))
  expect(collect(Stream.take(Stream.filter(Import.events(unending), GpxEvent.isPoint), 3))).toHaveLength(3)
  const { doc } = read(Buffer.concat(collect(Writer.encode(Import.events(chunked(bytes))))), { mode: "strict" })
  expect([doc.tracks[0].segments[0].points.length, Stats.recorded(doc)]).toEqual([210_000, { distance: 1234.56 }])
})

it("warns of the fields that someone would miss, and of no others", async () => {
  const [kind, fields] = fitMessage.record(0, 47)
  const record = (...numbers) => [kind, [...fields, ...numbers.flatMap((it) => field(it, Type.Uint16, 2, 100))]]
  expect((await imported(fit(record(5, 29, 53, 87), [23, time(253, 0)]))).warnings).toEqual([])
  expect((await imported(fit(record(39, 41)))).warnings).toMatchObject([
    { code: "not-representable", message: expect.stringMatching(/: running dynamics$/) }
  ])
})

const files = existsSync(shared) ? readdirSync(shared, { recursive: true }).filter((it) => it.endsWith(".fit")) : []

// These were made to show where that parser departs from the protocol, and the table of jobs has their right values.
const DEPARTURES = /developer-names|wider-base-types/

// That parser fails on a record with both a short time and a timestamp, so it has no opinion of this one.
const UNREAD = /short-time-headers/

describe.runIf(availableInShared("FIT files", files.length > 0))("fit-file-parser's parser", () => {
  it.each(files.filter((name) => !UNREAD.test(name)))("agrees on %s", async (name) => {
    const bytes = readFileSync(join(shared, name))
    const { lap = [], record = [], session = [] } = (await new FitParser().parseAsync(bytes)).messages
    const { doc, points } = await imported(bytes)
    const placed = record.filter((it) => it.position_lat != null && it.position_long != null)
    const ours = points.slice(doc.waypoints.length)
    expect(ours).toHaveLength(placed.length)
    const differences = placed.flatMap((it, i) => {
      const readings = {
        ele: it.enhanced_altitude ?? it.altitude,
        speed: it.enhanced_speed ?? it.speed,
        heartRate: it.heart_rate || undefined,
        cadence: it.cadence,
        power: it.power,
        airTemperature: it.temperature
      }
      const time = it.timestamp?.getUTCFullYear() > 1998 ? +it.timestamp : undefined
      const theirs = { lat: it.position_lat, lon: it.position_long, time, ...(!DEPARTURES.test(name) && readings) }
      const point = { ...ours[i], time: Date.parse(ours[i].time) }
      return Object.entries(theirs).filter(([key, value]) => value != null && !(Math.abs(point[key] - value) < 1e-8))
    })
    expect(differences.slice(0, 3)).toEqual([])
    if (session.length === 0) return
    expect([doc.tracks[0].type, Stats.recorded(doc)?.distance]).toEqual([session[0].sport, session[0].total_distance])
    expect(Stats.laps(doc).map((it) => [it.distance, it.timerSeconds, it.averageHeartRate, it.averagePower])).toEqual(
      lap.map((it) => [it.total_distance, it.total_timer_time, it.avg_heart_rate || undefined, it.avg_power])
    )
  })
})

it("needs no asynchronous runtime", () =>
  expect(Effect.runSync(Import.parse(chunked(fit(fitMessage.record(0, 47))))).tracks).toHaveLength(1))
