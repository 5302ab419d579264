import { Edit, Gpx, Import, Sensors } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { fit, fitMessage, SAMPLES } from "../support/imports.js"
import { chunked, collect, T0, write } from "../support/index.js"
import { fix, trackOf } from "../support/recordings.js"
import { workspace } from "../support/workspace.js"

const iso = (seconds) => new Date(T0 + seconds * 1000).toISOString()
const track = (...seconds) => trackOf(seconds.map((it, i) => fix(10 * i, 0, it)))
const rows = (...pairs) => pairs.map(([seconds, heartRate]) => ({ time: iso(seconds), heartRate }))
const rates = (doc) => Array.from(Gpx.points(doc), (point) => Sensors.read(point).heartRate)
const _ = undefined

describe("Import.readings", () => {
  const readingsIn = (input) => {
    const warnings = []
    const all = collect(Import.readings(chunked(input, 50), { onWarning: (it) => warnings.push(it.code) }))
    return [...all.map(({ time, ...rest }) => [(time.epochMillis - T0) / 1000, rest]), ...warnings]
  }
  const { record } = fitMessage
  const both = [
    [0, { heartRate: 120 }],
    [900, { power: 200 }]
  ]

  it.each([
    ["FIT with no position", fit(record(0, _, { hr: 120 }), record(5), record(900, _, { power: 200 }))],
    ["FIT that loses its fix", fit(record(0, 47, { hr: 120 }), record(900, _, { power: 200 }))],
    ["a table with no position", `time;HR;Power (W);lap\n${iso(0)};120;;1\n${iso(900)};;200;1\n`],
    ["a table that loses its fix", `lat,lon,time,hr,power\n1,2,${iso(0)},120,\n,,${iso(900)},,200\n`],
    ["GPX", write(Edit.addReadings(track(0, 5, 900), [...rows([0, 120]), { time: iso(900), power: 200 }]))]
  ])("reads %s", (_, input) => expect(readingsIn(input)).toEqual(both))

  it("passes over what has no time, and refuses a table of other things", () => {
    expect(readingsIn(SAMPLES.tcx)).toEqual([both[0]])
    expect(() => readingsIn("a,b\n1,2")).toThrow(/a time and a sensor/)
  })
})

describe("Edit.addReadings", () => {
  it("gives each point its nearest reading, in any order, and carries none on", () => {
    const readings = rows([12, 104], [0.4, 101], [-1, 100], [9, 103], [26, 105])
    expect(rates(Edit.addReadings(track(0, _, 10, 11, 20, 30), readings))).toEqual([101, _, 103, 104, _, _])
  })

  it("keeps what a point has, and shifts the clock", () => {
    const some = Edit.addReadings(track(0, 10), rows([0, 90]))
    expect(rates(Edit.addReadings(some, rows([3600, 120], [3610, 130]), { shift: "-1 hour" }))).toEqual([90, 130])
  })

  it("rounds, passes over what is no reading, and refuses what is no number or time", () => {
    const readings = [...rows([0, 0], [1, 99.6], [10, 999], [10, NaN]), { heartRate: 80 }]
    expect(rates(Edit.addReadings(track(0, 10), readings))).toEqual([100, _])
    for (const bad of [rows([0, "90"]), [{ time: "soon" }], [null], 5])
      expect(() => Edit.addReadings(track(0), bad)).toThrow(/must be/)
  })
})

describe("on the command line", () => {
  const table = (...seconds) => `time,hr\n${seconds.map((it) => `${iso(it)},120\n`).join("")}`
  const phone = write(track(0, 3600, 7200))

  it("adds readings, and backs their file up if it is the output", () => {
    const { doc, run, text } = workspace({ "a.gpx": phone, "s.csv": table(0, 7200) })
    expect(run("edit a.gpx o.gpx --sensors-from s.csv")).toMatchObject({ status: 0, stderr: "" })
    expect(rates(doc("o.gpx"))).toEqual([120, _, 120])
    expect(run("merge a.gpx o.gpx").stderr).toContain("edit a.gpx OUT --sensors-from o.gpx")
    expect(run("merge a.gpx ride.gpx").stderr).toBe("")
    run("edit a.gpx s.csv --sensors-from s.csv")
    expect(text("s.csv.bak")).toBe(table(0, 7200))
  })

  it.each([
    [table(10_800, 18_000), /no overlap.*--sensors-shift -10800s/],
    [table(3600, 10_800), /1:00:00 after the track.*--sensors-shift -3600s/],
    [table(), /no readings/],
    ["a,b\n1,2", /s.csv: .*a time and a sensor/]
  ])("says why readings do not fit, case %#", (readings, message) => {
    const { run } = workspace({ "a.gpx": phone, "s.csv": readings })
    expect(run("edit a.gpx o.gpx --sensors-from s.csv").stderr).toMatch(message)
  })
})
