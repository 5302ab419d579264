import { check } from "@placemarkio/check-geojson"
import { Gpx, Stats } from "effect-gpx"
import { once } from "node:events"
import { readFileSync, writeFileSync } from "node:fs"
import { createServer } from "node:http"
import { join } from "node:path"
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest"
import { hasBrowser, launch } from "../support/browser.js"
import { imported, SAMPLES } from "../support/imports.js"
import { gpx, read, recording, root, sample, tempFolder, trkpt, write } from "../support/index.js"
import { serve } from "../support/process.js"
import { fix, journey, STRAYS, trackOf } from "../support/recordings.js"

describe.runIf(hasBrowser())("the viewer", () => {
  let browser, server, tilesUrl
  const tiles = createServer((_, response) => response.end(readFileSync(join(root, "docs/viewer.png"))))

  beforeAll(async () => {
    await once(tiles.listen(0, "127.0.0.1"), "listening")
    tilesUrl = `http://127.0.0.1:${tiles.address().port}/`
    const env = { TILES: `${tilesUrl}{z}/{x}/{y}.png` }
    ;[browser, server] = await Promise.all([launch(), serve("examples/browser/serve.ts", [], env)])
  })
  afterAll(() => (server?.child.kill(), tiles.close(), browser?.close()))

  const idle = (page) => page.waitForSelector("body[aria-busy=false] #title:not(:empty)")

  /** A page, with a file if one is given. Whatever it asks of another server, or throws, must be taken from `faults`. */
  const open = async (file?, width = 1200) => {
    const page = await browser.newPage({ viewport: { width, height: 1000 } })
    const faults = []
    page.setDefaultTimeout(90_000)
    page.on("pageerror", (error) => faults.push(error))
    page.on("request", (request) => request.url().includes(server.url) || faults.push(request.url()))
    onTestFinished(() => (expect(faults).toEqual([]), page.close()))
    await page.goto(server.url)
    if (file !== undefined) await page.setInputFiles("#picker", file).then(() => idle(page))
    return Object.assign(page, { faults })
  }

  const fileOf = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })
  const click = (page, id) => page.click(`#${id}`).then(() => idle(page))
  const saved = async (page, act) =>
    readFileSync(await (await Promise.all([page.waitForEvent("download"), act()]))[0].path())
  const current = async (page) => read(await saved(page, () => page.click("#save-gpx")), { mode: "strict" }).doc
  const middleOf = async (page, selector) => {
    const { height, width, x, y } = await page.locator(selector).first().boundingBox()
    return [x + width / 2, y + height / 2]
  }

  it("loads, trims, hides, downloads and keeps the sample, by keyboard alone", async () => {
    const page = await open()
    const press = async (id, key) => {
      for (let i = 0; i < 60 && (await page.evaluate("document.activeElement.id")) !== id; i++)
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
    await press("keep", "Enter")
    await page.waitForSelector("#kept li")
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
    expect((await middleOf(page, ".u-cursor-x"))[0]).toBeCloseTo((await middleOf(page, ".u-over"))[0], -1)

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
    expect((await page.inputValue("#to")) - (await page.inputValue("#from"))).toBeCloseTo(6160, -2)

    const { width, x, y } = await page.locator(".u-over").first().boundingBox()
    await page.mouse.move(x + 0.25 * width, y + 20)
    await page.mouse.down()
    await page.mouse.move(x + 0.75 * width, y + 20, { steps: 4 })
    await page.mouse.up()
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
    const { width, x, y } = await page.locator(".u-over").boundingBox()
    await page.mouse.move(x + 0.05 * width, y + 20)
    await page.mouse.down()
    await page.mouse.move(x + 0.5 * width, y + 20, { steps: 4 })
    await page.mouse.up()
    expect(Number(await page.inputValue("#to"))).toBeCloseTo(10_000, -2.5)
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
      new Set([tilesUrl.replace(/[\d/]+$/, "")])
    )
  })

  it("shows a dropped file's names and warnings as text, at phone width", async () => {
    const page = await open(undefined, 340)
    const name = `<img src=x onerror=alert(1)>${"w".repeat(80)}`
    const named = `<name><![CDATA[${name}]]></name>`
    const line = `<trkseg>${trkpt(1, "<ele>&lt;img&gt;</ele>")}${trkpt(2)}</trkseg>`
    await page.evaluate(
      (xml) => {
        const dataTransfer = new DataTransfer()
        dataTransfer.items.add(new File([xml], "a.gpx"))
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }))
      },
      gpx(`<wpt lat="1.5" lon="2">${named}</wpt><trk>${named}${line}</trk>`)
    )
    await idle(page)
    await page.mouse.click(...(await middleOf(page, "#map")))
    expect([await page.textContent("#title"), await page.textContent(".leaflet-popup-content")]).toEqual([name, name])
    expect(await page.textContent("#warnings")).toContain('"<img>"')
    expect(await page.evaluate("[document.images.length, document.documentElement.scrollWidth]")).toEqual([0, 340])

    await page.setInputFiles("#picker", fileOf("b.gpx", "<html/>"))
    expect(await page.textContent("#error:not(:empty)")).toContain("HTML")
  })

  it.each(Object.keys(SAMPLES))("opens %s", async (format) => {
    const page = await open(fileOf(`a.${format}`, SAMPLES[format]))
    expect(await page.textContent("#figures")).toContain("Distance")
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
