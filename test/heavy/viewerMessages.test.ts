import { Gpx, Stats } from "effect-gpx"
import { describe, expect, it, onTestFinished } from "vitest"
import { hasBrowser } from "../support/browser.js"
import { tcx, trackpoint } from "../support/imports.js"
import { gpx, sample, T0, wpt } from "../support/index.js"
import { atSpeeds, times, trackOf } from "../support/recordings.js"
import { click, current, drop, ends, figures, fileOf, gpxFile, idle, middleOf, rows, saved, viewer } from "./viewer.js"

const iso = (seconds) => new Date(T0 + seconds * 1000).toISOString()

/** A workout of two laps of five minutes, with a sample of this latitude every ten seconds, or with no samples. */
const workout = (sport, latAt?) => {
  const point = (at) =>
    trackpoint(latAt(at), `<Time>${iso(at)}</Time><HeartRateBpm><Value>${100 + at / 10}</Value></HeartRateBpm>`)
  const lap = (start) =>
    `<Lap StartTime="${iso(start)}"><TotalTimeSeconds>300</TotalTimeSeconds><DistanceMeters>1000</DistanceMeters>
    ${
      latAt
        ? `<Track>${times(start ? 31 : 30, 0)
            .map((_, i) => point(start + 10 * i))
            .join("")}</Track>`
        : ""
    }</Lap>`
  return fileOf("a.tcx", tcx(`<Activities><Activity Sport="${sport}">${lap(0)}${lap(300)}</Activity></Activities>`))
}

describe.runIf(hasBrowser())("the viewer says what happened", () => {
  const { open, tiles } = viewer()
  const lines = (page) => page.locator("#notice p").allTextContents()

  it("shows an error in view and in plain words, and keeps the open file", async () => {
    const page = await open(sample, { width: 390, height: 700 })
    await page.locator("#keep").scrollIntoViewIfNeeded()
    for (const [text, why] of [
      ["<html/>", "It seems to be HTML. The viewer reads GPX, FIT, TCX, KML, GeoJSON and CSV."],
      ["time,power\n1,2\n", "It has no positions. A table needs a first line that names the columns lat and lon."],
      [gpx(wpt(`<extensions>${"<a>".repeat(500)}`)), expect.stringMatching(/nesting \(line 1\)\.$/)]
    ]) {
      await drop(page, { "b.gpx": text }).then(() => idle(page))
      expect(await lines(page)).toEqual(["b.gpx could not be opened.", why])
    }
    const { height, y } = await page.locator("#error").boundingBox()
    expect([y > 0, y + height < 700, await page.evaluate("scrollY > 0")]).toEqual([true, true, true])
    expect(await page.textContent("#title")).toBe("Morning loop")
    await page.click("#hush")
    expect(await lines(page)).toEqual([])
  })

  it("offers the two dates that 03/06/2024 may be, and names the dropped files that it ignores", async () => {
    const page = await open()
    const table = "lat,lon,time\n47,11,03/06/2024 07:30\n47.001,11,03/06/2024 07:31\n"
    for (const [date, month] of [
      ["3 June 2024", 5],
      ["6 March 2024", 2]
    ]) {
      await drop(page, { "a.csv": table, "b.csv": table })
      await page.waitForSelector("dialog[open]")
      await page.waitForSelector("body[aria-busy=false]")
      expect(await page.locator("#answers button").allTextContents()).toEqual(["Cancel", "3 June 2024", "6 March 2024"])
      await page
        .getByRole("button", { name: date })
        .click()
        .then(() => idle(page))
      expect(await lines(page)).toEqual(["The viewer shows one file at a time. Ignored: b.csv"])
      expect(new Date(Stats.ofGpx(await current(page)).startTime.epochMillis).getUTCMonth()).toBe(month)
    }
  })

  it("tells what each download leaves out, and what an edit dropped", async () => {
    const page = await open(workout("Running", (at) => 47 + at / 33_351))
    for (const format of ["fit", "kml", "geojson", "csv"]) {
      await saved(page, () => page.click(`#save-${format}`))
      expect(await lines(page)).toEqual([
        `Downloaded a.${format}.`,
        expect.stringMatching(/^Left out.*device's totals.*laps/)
      ])
    }
    const before = await middleOf(page, "#simplify")
    await click(page, "simplify")
    expect(await lines(page)).toEqual([
      "Simplified.",
      "Points: 61 → 2",
      "Laps: 2 → 0",
      "The device's totals are dropped, since they are no longer true."
    ])
    expect(await middleOf(page, "#simplify")).toEqual(before)
  })

  it("keeps the hills of a straight road when it simplifies", async () => {
    const doc = trackOf(atSpeeds(times(600, 5), 4, (i) => 500 - 20 * Math.cos((Math.PI * i) / 100)))
    const page = await open(gpxFile(doc))
    await click(page, "simplify")
    const after = await current(page)
    expect(Gpx.pointCount(after)).toBeLessThan(60)
    expect(Stats.ofGpx(after).elevationGain).toBeCloseTo(120, -1)
  })

  it("says once that tiles fail", async () => {
    const page = await open(sample)
    tiles.areBroken = true
    onTestFinished(() => void (tiles.areBroken = false))
    await page.click("#tiles")
    await page.waitForSelector("#error p")
    await page.waitForFunction("[...document.images].every((it) => it.complete)")
    expect(await lines(page)).toEqual([expect.stringContaining("tiles could not be loaded")])
    expect(page.faults.splice(0).length).toBeGreaterThan(1)
  })

  it("charts an indoor workout over time with no map, trims it, and warns of 0,0 in what it writes", async () => {
    const page = await open(workout("Biking", () => undefined))
    expect([await page.isVisible("#map"), await page.innerText("#no-map")]).toEqual([
      false,
      expect.stringContaining("no positions")
    ])
    expect(await figures(page)).toEqual({
      Distance: "2.00 km",
      "Moving time": "10:00",
      "Elapsed time": "10:00",
      "Average speed": "12.0 km/h",
      "Heart rate": "130 bpm"
    })
    await page.mouse.move(...(await middleOf(page, ".u-over")))
    expect(await page.textContent("#readout")).toMatch(/^(4:59|5:0\d) · 130 bpm$/)
    expect(await page.locator("#tools button:enabled").allTextContents()).toEqual([
      "Keep in this browser",
      "GPX",
      "CSV"
    ])

    await page.getByRole("button", { name: "Lap 2" }).click()
    expect(await ends(page)).toEqual(["5:00", "10:00"])
    await click(page, "trim")
    expect(await figures(page)).toEqual({ "Elapsed time": "5:00", "Heart rate": "145 bpm" })
    for (const id of ["save-gpx", "save-csv", "keep"]) {
      await click(page, id)
      expect(await lines(page)).toContainEqual(expect.stringContaining("written at 0° N, 0° E"))
    }
  })

  it("shows how long a workout took that has only totals", async () => {
    const page = await open(workout("Running"))
    expect(await figures(page)).toMatchObject({
      Distance: "2.00 km",
      "Moving time": "10:00",
      "Average pace": "5:00 /km"
    })
    expect((await rows(page, "Laps"))[0]).toEqual(["Lap 1", "1.00 km · 5:00 · 5:00 /km"])
    expect(await Promise.all(["#map", "#profile", "#no-map"].map((it) => page.isVisible(it)))).toEqual([
      false,
      false,
      true
    ])
  })
})
