import { it as effectIt } from "@effect/vitest"
import { Effect, TestClock } from "effect"
import { Analysis, Fit, Gpx } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { bytesOf, courseOf, north, parsed } from "../support/courses.js"
import { imported } from "../support/imports.js"
import { T0 } from "../support/index.js"
import { atSpeeds, fix, journey, STRAYS, times, trackOf } from "../support/recordings.js"

const secondsOf = ({ records }) => records.map(({ timestamp }) => (timestamp - records[0].timestamp) / 1000)

describe("a course", () => {
  it("has times that never fall, rising distances, and no stray, for any journey", async () => {
    for (const [seed, addStrays] of Object.values(STRAYS).entries()) {
      const gpx = trackOf(addStrays(journey(seed)))
      const { records } = await courseOf(gpx)
      const rises = (it, i) =>
        i === 0 || (it.timestamp >= records[i - 1].timestamp && it.distance > records[i - 1].distance)
      expect(records.slice(0, -1).every(rises), `seed ${seed}`).toBe(true)
      expect(records.at(-1).distance / (await courseOf(trackOf(journey(seed)))).records.at(-1).distance).toBeCloseTo(
        1,
        2
      )
    }
  })

  it("keeps a recording's times, and makes a plan's from a speed", async () => {
    const ride = trackOf(atSpeeds([10, 0, 2], 10))
    expect(secondsOf(await courseOf(ride))).toEqual([0, 10, 30])
    expect(secondsOf(await courseOf(ride, { speed: 20 }))).toEqual([0, 5, 6])
    expect(secondsOf(await courseOf(trackOf(north(0, 100, 101, 500))))).toEqual([0, 20, 20, 100])
  })

  effectIt.effect("is created at the time of the Clock", () =>
    Effect.gen(function* () {
      yield* TestClock.setTime(T0)
      const bytes = yield* bytesOf(Fit.writeCourse(trackOf(north(0, 100))))
      const { file_ids } = yield* Effect.promise(() => parsed(bytes))
      expect(file_ids).toMatchObject([{ type: "course", time_created: new Date(T0) }])
    })
  )

  it("has a cue each time that it passes a waypoint, and names those that are too far off", async () => {
    const waypoints = [
      { ...fix(300, 30), name: "Fountain", sym: "Drinking Water" },
      { ...fix(1010, 0), name: "Turn left here" },
      { ...fix(500, 40), name: "Castle" },
      { ...fix(600, 0), name: "Großglocknerstraße", type: "Summit" }
    ]
    const { cues, warnings } = await courseOf({ ...trackOf(north(0, 1000, 0)), waypoints })
    expect(cues.map(({ distance, name, type }) => [Math.round(distance), name, type])).toEqual([
      [300, "Fountain", "water"],
      [600, "Großglocknerst", "summit"],
      [1000, "Turn left here", "generic"],
      [1400, "Großglocknerst", "summit"],
      [1700, "Fountain", "water"]
    ])
    expect(warnings).toEqual(['Over 35 m from the line, and so no cue: "Castle"'])
  })

  it("tells a route's turn only on the way that it is for", async () => {
    const points = north(0, 500, 1000, 0).with(1, { ...fix(500, 0), name: "Fork", type: "Left" })
    const { cues } = await courseOf(Gpx.make({ creator: "t", routes: [{ points }] }))
    expect(cues.map(({ distance, type }) => [Math.round(distance), type])).toEqual([[500, "left"]])
  })

  it("cuts a name between characters, and takes no numbered route point for a cue", async () => {
    const points = times(30, 0).map((_, i) => ({ ...fix(100 * i, 0), name: i === 7 ? "🚲🚲🚲🚲" : `RPT${i}` }))
    const { cues } = await courseOf(Gpx.make({ creator: "t", routes: [{ points }] }))
    expect(cues.map(({ name }) => name)).toEqual(["🚲🚲🚲"])
  })

  it("is imported with its name, its sport and its elevations", async () => {
    const { bytes } = await courseOf(trackOf([fix(0, 0, 0, -20), fix(100, 0, 60, 0)]), {
      name: "Höhenweg",
      sport: "Hike"
    })
    expect((await imported(bytes)).doc.tracks).toMatchObject([
      { name: "Höhenweg", type: "hiking", segments: [{ points: [{ ele: -20 }, { ele: 0 }] }] }
    ])
  })

  it("lasts as long as its speed says, however close its points are", async () => {
    const walk = trackOf(atSpeeds(times(300, 1)))
    expect(secondsOf(await courseOf(walk, { speed: 3 })).at(-1)).toBe(100)
  })

  it("keeps a recording's pace when one time is out of order", async () => {
    const points = atSpeeds(times(100, 2))
    const { records, laps } = await courseOf(trackOf(points.with(50, { ...points[50], time: points[3].time })))
    expect([records.length, laps[0].total_timer_time]).toEqual([101, 100])
  })

  it("stores its climb and its descent", async () => {
    const { laps } = await courseOf(trackOf([fix(0, 0, 0, 100), fix(1000, 0, 200, 180), fix(2000, 0, 400, 150)]))
    expect(laps).toMatchObject([{ total_ascent: 80, total_descent: 30 }])
  })

  it("says what it changed, and keeps strays when it is raw", async () => {
    const points = atSpeeds(times(100, 5))
    const gpx = trackOf(STRAYS["a cell tower"](points.slice(0, 60)), points.slice(80))
    const [usual, raw] = [await courseOf(gpx), await courseOf(gpx, { raw: true })]
    expect(usual.warnings).toEqual([
      expect.stringMatching(/3 stray points.*raw/),
      expect.stringContaining("105 m of gaps")
    ])
    expect([usual.records.length, raw.records.length]).toEqual([81, 82])
  })

  it("claims protocol 1.0", async () => expect((await courseOf(trackOf(north(0, 100)))).bytes[1]).toBe(0x10))

  effectIt.effect("differs from another of the same second by its time of creation", () =>
    Effect.gen(function* () {
      yield* TestClock.setTime(T0)
      const all = yield* Effect.forEach([100, 200, 300], (it) => bytesOf(Fit.writeCourse(trackOf(north(0, it)))))
      const files = yield* Effect.promise(() => Promise.all(all.map(parsed)))
      expect(files.map(({ file_ids }) => file_ids[0].time_created - T0)).toEqual([0, 1000, 2000])
    })
  )

  it.each([
    ["cycling", "Biking road_biking GravelRide MountainBikeRide VirtualRide mtb"],
    ["running", "Running trail_running TrailRun treadmill_running"],
    ["e_biking", "EBikeRide e_bike_fitness"],
    ["hiking", "Hike hiking"],
    ["cross_country_skiing", "NordicSki cross_country_skiing_ws"],
    ["motorcycling", "motorbike motorcycling_v2"],
    [undefined, "9 Other bride"]
  ])("knows %s by each of its names", async (sport, names) => {
    for (const type of names.split(" ")) {
      const gpx = Gpx.make({ creator: "t", tracks: [{ type, segments: [{ points: north(0, 100) }] }] })
      const { doc } = await imported((await courseOf(gpx)).bytes)
      expect([Analysis.run(gpx, Analysis.sport), doc.tracks[0].type], type).toEqual([sport, sport ?? "generic"])
    }
  })

  it("knows Strava's numbers in Strava's files", () => {
    const gpx = Gpx.make({ creator: "StravaGPX iPhone", tracks: [{ type: "9", segments: [{ points: north(0, 9) }] }] })
    expect(Analysis.run(gpx, Analysis.sport)).toBe("running")
  })

  it.each([
    [trackOf(north(5, 5)), {}, "MissingElement"],
    [trackOf(north(0, 5)), { sport: "quidditch" }, "InvalidValue"],
    [trackOf(north(0, 5)), { speed: 0 }, "InvalidValue"]
  ])("is refused where it cannot be followed", async (gpx, options, _tag) => {
    expect(await Effect.runPromise(Effect.flip(bytesOf(Fit.writeCourse(gpx, options))))).toMatchObject({ _tag })
  })
})
