import { Gpx } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { hasBrowser } from "../support/browser.js"
import { atSpeeds, fix, times } from "../support/recordings.js"
import { click, current, ends, figures, gpxFile, idle, middleOf, rows, viewer } from "./viewer.js"

const track = (points, more = {}) => ({ ...more, segments: [{ points }] })
const fileWith = (parts) => gpxFile(Gpx.make({ creator: "t", ...parts }))

describe.runIf(hasBrowser())("the viewer serves runners and planners", () => {
  const { open } = viewer()
  const names = (page) => page.locator(".leaflet-tooltip.name").allTextContents()

  it("shows a run's pace and splits, in kilometres or miles, and names its best times", async () => {
    const page = await open(fileWith({ tracks: [track(atSpeeds(times(550, 4), 10), { type: "Trail Run" })] }))
    const readout = async () => {
      await page.mouse.move(...(await middleOf(page, ".u-over")))
      return page.textContent("#readout")
    }
    expect(await figures(page)).toMatchObject({
      Distance: "22.00 km",
      "Average pace": "4:10 /km",
      "Best pace": "4:10 /km"
    })
    expect(await readout()).toMatch(/ km · 4:10 \/km$/)
    expect((await rows(page, "Splits"))[20]).toEqual(["21 km", "4:10 /km"])
    expect(Object.fromEntries(await rows(page, "Best times"))).toMatchObject({
      "1 mile": "6:42 · 4:10 /km",
      "Half marathon": "1:27:54 · 4:10 /km"
    })

    await page.selectOption("#system", "imperial").then(() => idle(page))
    expect(await figures(page)).toMatchObject({ Distance: "13.67 mi", "Average pace": "6:42 /mi" })
    expect(await readout()).toMatch(/^6\.8\d mi · 6:42 \/mi$/)
    expect((await rows(page, "Splits")).slice(12)).toEqual([
      ["13 mi", "6:42 /mi"],
      ["13.67 mi", "6:42 /mi"]
    ])
    await page.getByRole("button", { name: /^2 mi / }).click()
    expect(await ends(page)).toEqual(["1.00 mi", "2.00 mi"])

    await page.selectOption("#rate", "speed").then(() => idle(page))
    expect(await figures(page)).toMatchObject({ "Average speed": "8.9 mph" })
    await page.setInputFiles("#picker", fileWith({ tracks: [track(atSpeeds(times(99, 1), 10), { type: "walking" })] }))
    await idle(page)
    expect(await figures(page)).toMatchObject({ "Average pace": "26:49 /mi" })
  })

  it("lists a cue sheet beside a track in its order", async () => {
    const track = [fix(0, 0), fix(1000, 0), fix(1000, 1000), fix(1000, 0), fix(0, 0)]
    const sheet = ["Turn right", "Turn left"].map((name) => ({ ...fix(1000, 0), name }))
    const page = await open(fileWith({ routes: [{ points: sheet }], tracks: [{ segments: [{ points: track }] }] }))
    expect(await rows(page, "Cues")).toEqual([
      ["Turn right", "at 1.00 km"],
      ["Turn left", "at 3.00 km"]
    ])
  })

  it("draws and lists named route points and cues, each at its own pass, above the start's dot", async () => {
    const points = [
      fix(0, 0),
      { ...fix(1000, 0), name: "Turn right" },
      { ...fix(1000, 2000), desc: "Turn round" },
      { ...fix(1000, 0), sym: "left" },
      fix(0, 0)
    ]
    const waypoints = [
      { ...fix(0, 0), name: "Car park" },
      { ...fix(500, 1000), name: "Lake" }
    ]
    const page = await open(fileWith({ waypoints, routes: [{ points }] }))
    expect(await names(page)).toEqual(["Car park", "Lake", "Turn right / left", "Turn round"])
    expect(await rows(page, "Cues")).toEqual([
      ["Turn right", "at 1.00 km"],
      ["Turn round", "at 3.00 km"],
      ["left", "at 5.00 km"]
    ])
    expect(await rows(page, "Waypoints")).toEqual([
      ["Car park", "at 0.00 km, 6.00 km"],
      ["Lake", "500 m away"]
    ])

    await page.getByRole("button", { name: "Car park" }).press("Enter")
    const [ring, map] = [await middleOf(page, ".ring"), await middleOf(page, "#map")]
    // The map keeps more room at its top than at its bottom, for its buttons.
    expect(ring).toEqual([expect.closeTo(map[0], -1), expect.closeTo(map[1] + 13, -1)])
    await page.mouse.move(...ring)
    expect(await page.textContent(".leaflet-tooltip:not(.name)")).toBe("Car park")

    await page.setInputFiles(
      "#picker",
      fileWith({ routes: [{ points }], tracks: [track(points.map(({ lat, lon }) => ({ lat, lon })))] })
    )
    await idle(page)
    expect(await names(page)).toEqual(["Turn right / left", "Turn round"])
  })

  it("lists the tracks of a file that has several, and trims to one", async () => {
    const day = (name, east, north) => track([fix(0, east), fix(north / 2, east), fix(north, east)], { name })
    const page = await open(
      fileWith({ tracks: [day("Friday", 0, 2000), day("Saturday", 900, 3000), day(undefined, 1800, 500)] })
    )
    expect(await rows(page, "Tracks")).toEqual([
      ["Friday", "2.00 km"],
      ["Saturday", "3.00 km"],
      ["Track 3", "500 m"]
    ])
    await page.getByRole("button", { name: "Saturday" }).press("Enter")
    await click(page, "trim")
    expect((await current(page)).tracks.map((it) => [it.name, it.segments[0].points.length])).toEqual([["Saturday", 3]])
  })

  it("draws a waypoint beside its line across the antimeridian", async () => {
    const line = [179.98, -179.98].map((lon) => ({ lat: -17, lon }))
    const waypoints = [
      { lat: -17, lon: -179.99, name: "Reef" },
      { lat: -17, lon: 179.99, name: "Bay" }
    ]
    for (const tracks of [[track(line)], []]) {
      const page = await open(fileWith({ waypoints, tracks }))
      const [[reef], [bay]] = [
        await middleOf(page, ".name:has-text('Reef')"),
        await middleOf(page, ".name:has-text('Bay')")
      ]
      expect(reef - bay).toBeGreaterThan(200)
    }
  })
})
