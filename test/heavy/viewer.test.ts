import { check } from "@placemarkio/check-geojson"
import { Gpx, Stats } from "effect-gpx"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { hasBrowser } from "../support/browser.js"
import { imported, SAMPLES } from "../support/imports.js"
import { gpx, read, recording, sample, tempFolder, trkpt, write } from "../support/index.js"
import { fix, journey, STRAYS, trackOf } from "../support/recordings.js"
import { click, current, drag, drop, ends, fileOf, idle, middleOf, saved, viewer } from "./viewer.js"

describe.runIf(hasBrowser())("the viewer", () => {
  const { open, tiles } = viewer()

  it("loads, trims, hides, downloads and keeps the sample, by keyboard alone", async () => {
    const page = await open()
    const press = async (id, key) => {
      for (let i = 0; i < 120 && (await page.evaluate("document.activeElement.id")) !== id; i++)
        await page.keyboard.press("Tab")
      await page.keyboard.press(key)
    }
    await press("sample", "Enter").then(() => idle(page))
    expect(await page.textContent("#figures")).toContain("Distance25.33 km")
    await press("from", "PageUp")
    expect(await page.textContent("#readout")).toMatch(/^2\.\d\d km · \d+ m · \d+ km\/h · \d+ bpm · .*%$/)
    await press("trim", "Enter").then(() => idle(page))
    expect(await page.textContent("#figures")).toContain("Distance22.8")
    await press("hide", "Enter")
    await press("map", "Enter").then(() => idle(page))
    // The middle of the map lies inside the loop, far from the road.
    expect(await page.textContent("#status")).toBe("That changed nothing.")
    await press("simplify", "Enter").then(() => idle(page))

    const count = Gpx.pointCount(read(await saved(page, () => press("save-gpx", "Enter")), { mode: "strict" }).doc)
    expect(count).toBeLessThan(200)
    await press("keep", "Enter").then(() => idle(page))
    await page.reload()
    await page.getByRole("button", { name: "ride.gpx", exact: true }).press("Enter")
    await idle(page)
    expect(await page.textContent("#figures")).toContain(`Points${count}`)
  })

  it("marks one place on the chart and the map, from either, and hides the place that is clicked", async () => {
    const page = await open(sample)
    const along = async () => parseFloat(await page.textContent("#readout"))
    await page.mouse.move(...(await middleOf(page, ".u-over")))
    expect(await along()).toBeCloseTo(25.33 / 2, 0)
    const place = await middleOf(page, ".mark")
    await page.mouse.move(5, 5)
    expect(await page.locator(".mark").count()).toBe(0)
    await page.mouse.move(...place)
    expect(await along()).toBeCloseTo(25.33 / 2, 0)
    expect(
      parseFloat(await page.$eval(".u-over", (it) => getComputedStyle(it, "::after").left)) /
        (await page.locator(".u-over").first().boundingBox()).width
    ).toBeCloseTo(0.5, 1)

    await page.click("#hide")
    await page.mouse.click(...place).then(() => idle(page))
    const [before] = (await current(page)).tracks[0].segments
    expect(Stats.ofSegment(before).distance).toBeLessThan(25_330 / 2 - 400)
  })

  it("trims to what is dragged, shows a climb that is chosen, and undoes each edit", async () => {
    const page = await open(sample)
    const [original, scale] = [await current(page), await page.textContent(".leaflet-control-scale")]
    await page.getByRole("button", { name: "Climb 1" }).click()
    expect(await page.textContent(".leaflet-control-scale")).not.toBe(scale)
    expect(await ends(page)).toEqual(["4.91 km", "11.07 km"])

    await page.click("#all")
    await drag(page, 0.25, 0.75)
    await click(page, "trim")
    const trimmed = await current(page)
    expect(Stats.ofGpx(trimmed).distance / 25_330).toBeCloseTo(0.5, 1)
    await click(page, "reverse")
    const [reversed, before] = [Stats.ofGpx(await current(page)), Stats.ofGpx(trimmed)]
    expect([reversed.elevationLoss, reversed.startTime]).toEqual([
      expect.closeTo(before.elevationGain),
      before.startTime
    ])
    await click(page, "hide-ends")
    expect(Stats.ofGpx(await current(page)).distance).toBeLessThan(before.distance - 1000)
    for (const _ of [1, 2, 3]) await click(page, "undo")
    expect([await current(page), await page.isDisabled("#undo")]).toEqual([original, true])
  })

  it("ends a drag where the pointer is, also between the far points of a plan", async () => {
    const page = await open(
      fileOf("a.gpx", write(trackOf([0, 2000, 20_000].map((it) => fix(it, 0, undefined, it / 99)))))
    )
    await drag(page, 0.05, 0.5)
    expect((await ends(page)).map(parseFloat)).toEqual([expect.closeTo(1, 1), expect.closeTo(10, 1)])
  })

  it("drops strays, and downloads every format", async () => {
    const page = await open(fileOf("a.gpx", write(trackOf(STRAYS["0,0 on the way"](journey(4))))))
    expect(await page.textContent("#figures")).toContain("Strays4")
    await click(page, "strays")
    expect(Gpx.pointCount(await current(page))).toBe(journey(4).length)
    for (const format of ["fit", "kml", "csv", "geojson"]) {
      const bytes = await saved(page, () => page.click(`#save-${format}`))
      if (format === "geojson") check(bytes.toString())
      expect(Stats.ofGpx((await imported(bytes)).doc).distance / Stats.ofGpx(trackOf(journey(4))).distance).toBeCloseTo(
        1,
        1
      )
    }
  })

  it("fetches tiles only once it is asked to, and credits them", async () => {
    const page = await open(sample)
    expect(page.faults).toEqual([])
    await page.click("#tiles")
    await page.waitForSelector(".leaflet-tile-loaded")
    await page.waitForFunction("document.querySelectorAll('.leaflet-tile:not(.leaflet-tile-loaded)').length === 0")
    expect(await page.textContent(".leaflet-control-attribution")).toContain("© OpenStreetMap contributors")
    expect(new Set(page.faults.splice(0).map((url) => url.replace(/[\d/]+\.png$/, "")))).toEqual(
      new Set([tiles.url.replace(/[\d/]+$/, "")])
    )
  })

  it("shows a dropped file's names and warnings as text, at phone width", async () => {
    const page = await open(undefined, { width: 340 })
    const name = `<img src=x onerror=alert(1)>${"w".repeat(80)}`
    const named = `<name><![CDATA[${name}]]></name>`
    const line = `<trkseg>${trkpt(1, "<ele>&lt;img&gt;</ele>")}${trkpt(2)}</trkseg>`
    await drop(page, { "a.gpx": gpx(`<wpt lat="1.5" lon="2">${named}</wpt><trk>${named}${line}</trk>`) })
    await idle(page)
    await page.press("#lists button", "Enter")
    await page.mouse.move(...(await middleOf(page, ".ring")))
    await page.waitForSelector(".leaflet-tooltip:not(.name)")
    expect(await page.locator("#title, .leaflet-tooltip, #lists b").allTextContents()).toEqual([name, name, name, name])
    expect(await page.textContent("#warnings")).toContain('"<img>"')
    expect(await page.evaluate("[document.images.length, document.documentElement.scrollWidth]")).toEqual([0, 340])
  })

  it("opens every format", async () => {
    const page = await open()
    for (const [format, content] of Object.entries(SAMPLES)) {
      await page.setInputFiles("#picker", fileOf(`a.${format}`, content)).then(() => idle(page))
      expect(await page.textContent(".heading")).toContain(`a.${format}`)
      expect(await page.textContent("#figures")).toContain("Distance")
    }
  })

  it("draws frames, with progress, while it reads 300,000 points, and then follows the pointer", async () => {
    const page = await open()
    const file = join(tempFolder(), "large.gpx")
    writeFileSync(file, recording("plain", 300_000))
    await page.evaluate(
      `globalThis.shares = new Set(); (function frame() { shares.add(progress.value); requestAnimationFrame(frame) })()`
    )
    await page.setInputFiles("#picker", file).then(() => idle(page))
    expect(await page.textContent("#figures")).toContain("300,000")
    expect(await page.evaluate("[...shares].filter((it) => it > 0 && it < 1).length")).toBeGreaterThan(3)
    await page.mouse.move(...(await middleOf(page, ".u-over")))
    expect(await page.locator(".mark").count()).toBe(1)
  })
})
