// What FIT and TCX share: readings joined by time, and the totals and laps of the device.
import { DateTime, Schema } from "effect"
import { Edit, Stats } from "effect-gpx"
import { FitBaseType as Type } from "fit-file-parser"
import { describe, expect, it } from "vitest"
import { field, fit, fitMessage, imported, importError, tcx, time, trackpoint } from "../support/imports.js"
import { docOf, gpx, read, T0, write } from "../support/index.js"

const iso = (seconds) => new Date(T0 + seconds * 1000).toISOString()
const tcxPoint = ([seconds, lat, hr]) =>
  trackpoint(
    lat,
    `<Time>${iso(seconds)}</Time>${hr === undefined ? "" : `<HeartRateBpm><Value>${hr}</Value></HeartRateBpm>`}`
  )
const activity = (laps) => tcx(`<Activities><Activity Sport="Running">${laps}</Activity></Activities>`)

/** Each makes a file of records, which are a time, a latitude and a heart rate. */
const FORMATS = {
  fit: (records) => fit(...records.map(([seconds, lat, hr]) => fitMessage.record(seconds, lat, { hr }))),
  tcx: (records) => activity(`<Lap><Track>${records.map(tcxPoint).join("")}</Track></Lap>`)
}

const _ = undefined

describe.each(Object.entries(FORMATS))("%s", (__, make) => {
  // prettier-ignore
  it.each([
    ["before and after its position", [[0, _, 100], [0, 47], [1, 47], [1, _, 101]], [100, 101]],
    ["near in time, to that position alone", [[0, 47], [2, _, 100], [3, 47], [4, 47]], [_, 100, _]],
    ["that is the nearest of several", [[7, _, 97], [9, _, 99], [10, 47], [12, _, 102]], [99]],
    ["far away in the file", [[0, 47], [60, 47], [60, _, 160], [0, _, 100]], [100, 160]],
    ["in place of a 0, and of no other", [[0, 47, 0], [0, _, 100], [1, 47, 111], [1, _, 101]], [100, 111]]
  ])("joins a reading %s", async (___, records, rates) => {
    const { points, warnings } = await imported(make(records))
    expect([points.map((it) => it.heartRate), warnings]).toEqual([rates, []])
  })

  it("warns of readings that all found no position", async () => {
    const { points, warnings } = await imported(
      make([
        [0, 47],
        [4, _, 100]
      ])
    )
    expect([points[0].heartRate, warnings]).toMatchObject([
      _,
      [{ code: "skipped-content", message: expect.stringMatching(/^Heart rates/) }]
    ])
  })

  it("is quiet about the wait for a first fix, and warns of a long time with none", async () => {
    const waiting = (count) => make([...Array.from({ length: count }, (__, i) => [10 * i]), [10 * count, 47]])
    expect((await imported(waiting(20))).warnings).toEqual([])
    expect((await imported(waiting(60))).warnings).toMatchObject([{ code: "invalid-point", count: 60 }])
  })
})

const fitTotals = (seconds, metres) => [
  ...time(2, seconds),
  ...field(8, Type.Uint32, 4, metres * 250),
  ...field(9, Type.Uint32, 4, metres * 100)
]
const fitLap = (seconds, metres, hr, watts) => [
  19,
  [...fitTotals(seconds, metres), ...field(15, Type.Uint8, 1, hr), ...field(19, Type.Uint16, 2, watts)]
]
const tcxLap = (seconds, metres, hr, watts, points) =>
  `<Lap StartTime="${iso(seconds)}"><TotalTimeSeconds>${metres / 4}</TotalTimeSeconds><DistanceMeters>${metres}</DistanceMeters>
<AverageHeartRateBpm><Value>${hr}</Value></AverageHeartRateBpm><Track>${points.map(tcxPoint).join("")}</Track>
<Extensions><LX xmlns="urn:x"><AvgWatts>${watts}</AvgWatts></LX></Extensions></Lap>`

/** A run of two laps, with or without positions. */
const RUNS = {
  fit: (lat) =>
    fit(
      ...[fitMessage.record(0, lat), fitMessage.record(300, lat && 47.01), fitLap(0, 1200, 140, 200)],
      ...[fitMessage.record(400, lat && 47.014), fitLap(300, 400, 160, 300)],
      [18, [...fitTotals(0, 1600), ...field(5, Type.Enum, 1, 1)]]
    ),
  tcx: (lat) =>
    activity(
      tcxLap(0, 1200, 140, 200, [
        [0, lat],
        [300, lat && 47.01]
      ]) + tcxLap(300, 400, 160, 300, [[400, lat && 47.014]])
    )
}

const encoded = (figures) => figures && Schema.encodeSync(Stats.Recorded)(figures)
const TOTALS = { startTime: iso(0), distance: 1600, timerSeconds: 400, averageHeartRate: 145, averagePower: 225 }

describe.each(Object.entries(RUNS))("the totals of %s", (format, make) => {
  const run = async () => (await imported(make(47), { mode: "strict" })).doc

  it("survive a rewrite, with laps that are no segments", async () => {
    const { doc } = read(write(await run()), { mode: "strict" })
    expect([doc.tracks[0].segments.length, encoded(Stats.recorded(doc))]).toEqual([1, TOTALS])
    expect(Stats.laps(doc).map(encoded)).toMatchObject([
      { startTime: iso(0), distance: 1200, timerSeconds: 300, averageHeartRate: 140, averagePower: 200 },
      { startTime: iso(300), distance: 400, timerSeconds: 100, averageHeartRate: 160, averagePower: 300 }
    ])
    expect(Stats.recorded(read(write(doc, { version: "1.0" })).doc)).toEqual(Stats.recorded(doc))
  })

  it("go when an edit makes them untrue, and follow one that does not", async () => {
    const doc = await run()
    const hidden = Edit.hide(doc, { lat: 47, lon: 11, radius: 100 })
    expect([Stats.recorded(hidden), Stats.laps(hidden)]).toEqual([_, []])
    expect(encoded(Stats.recorded(Edit.stripTimes(doc)))).toMatchObject({ distance: 1600 })
    expect(write(Edit.stripTimes(doc))).not.toMatch(/Time|Speed/)
    const later = Stats.laps(Edit.shiftTimes(doc, { seconds: 3600 }))
    expect(later.map((it) => DateTime.formatIso(it.startTime))).toEqual([iso(3600), iso(3900)])
  })

  it("add up over tracks, unless one has none", async () => {
    const doc = await run()
    expect(Stats.recorded({ ...doc, tracks: [...doc.tracks, ...doc.tracks] })).toEqual({
      distance: 3200,
      timerSeconds: 800,
      // This FIT file has heart rates only in its laps, which are now half of the whole.
      ...(format === "tcx" && { averageHeartRate: 145 })
    })
    expect(Stats.recorded({ ...doc, tracks: [...doc.tracks, ...docOf([[1, 2]]).tracks] })).toBe(_)
  })

  it("are all that an indoor workout has, if it is let through", async () => {
    expect((await importError(make(_))).message).toMatch(/indoors/)
    const { doc, points, warnings } = await imported(make(_), { allowIndoor: true })
    expect([points, warnings, encoded(Stats.recorded(doc))]).toEqual([[], [], TOTALS])
    expect(doc.tracks[0].type).toMatch(/^running$/i)
  })
})

it("reads the cadence of a run from TCX's extension", async () => {
  const point = trackpoint(47, "<Extensions><TPX><RunCadence>88</RunCadence></TPX></Extensions>")
  expect((await imported(activity(`<Lap><Track>${point}</Track></Lap>`))).points).toMatchObject([{ cadence: 88 }])
})

it("weighs the means of laps by the time that the timer ran", () => {
  const lap = (hr, timer, elapsed) =>
    `<c:lap><c:elapsedTime>${elapsed}</c:elapsedTime><c:summary name="TimerTime" kind="total">${timer}</c:summary><c:summary name="AverageHeartRateBpm" kind="avg">${hr}</c:summary></c:lap>`
  const laps = `<extensions>${lap(100, 300, 3000)}${lap(160, 100, 100)}</extensions>`
  const { doc } = read(gpx(laps, ' xmlns:c="http://www.cluetrust.com/XML/GPXDATA/1/0"'))
  expect(Stats.recorded(doc)).toMatchObject({ elapsedSeconds: 3100, timerSeconds: 400, averageHeartRate: 115 })
})
