import { check } from "@placemarkio/check-geojson"
import { Gpx } from "effect-gpx"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest"
import { hasBrowser, launch } from "../support/browser.js"
import { SAMPLES } from "../support/imports.js"
import { gpx, read, recording, tempFolder, trkpt } from "../support/index.js"
import { serve } from "../support/process.js"

describe.runIf(hasBrowser())("the viewer", () => {
  let browser, server

  beforeAll(async () => ([browser, server] = await Promise.all([launch(), serve("examples/browser/serve.ts")])))
  afterAll(() => (server?.child.kill(), browser?.close()))

  const open = async (width = 1200) => {
    const page = await browser.newPage({ viewport: { width, height: 800 } })
    const faults = []
    page.setDefaultTimeout(90_000)
    page.on("pageerror", (error) => faults.push(error))
    page.on("request", (request) => request.url().includes(server.url) || faults.push(request.url()))
    onTestFinished(() => expect(faults).toEqual([]))
    await page.goto(server.url)
    return page
  }

  const drawn = (page) => page.waitForSelector("body[aria-busy=false] #plot[src]")

  const pressOn = async (page, id, key) => {
    for (let i = 0; i < 20 && (await page.evaluate("document.activeElement.id")) !== id; i++)
      await page.keyboard.press("Tab")
    await page.keyboard.press(key)
  }

  it("loads, simplifies, downloads and keeps the sample, by keyboard alone", async () => {
    const page = await open()
    await pressOn(page, "sample", "Enter")
    await drawn(page)
    expect(await page.textContent("#figures")).toContain("Distance25.33 km")
    await pressOn(page, "tolerance", "End")
    await drawn(page)
    const kept = parseInt(await page.textContent("#kept-points"))
    expect(kept).toBeLessThan(30)

    const saved = async (id) =>
      readFileSync(
        await (await Promise.all([page.waitForEvent("download"), pressOn(page, id, "Enter")]))[0].path(),
        "utf8"
      )
    expect(Gpx.pointCount(read(await saved("save-gpx"), { mode: "strict" }).doc)).toBe(kept)
    expect(check(await saved("save-geojson")).features).toHaveLength(3)

    await pressOn(page, "keep", "Enter")
    await page.waitForSelector("#kept li")
    await page.reload()
    await page.getByLabel("Open ride.gpx").press("Enter")
    await drawn(page)
    expect(await page.textContent("#kept-points")).toBe(`${kept} of ${kept} points`)
  })

  it("shows a dropped file's name and warnings as text, at phone width", async () => {
    const page = await open(340)
    const name = `<img src=x onerror=alert(1)>${"w".repeat(80)}`
    const xml = gpx(
      `<trk><name><![CDATA[${name}]]></name><trkseg>${trkpt(1, "<ele>&lt;img&gt;</ele>")}${trkpt(2)}</trkseg></trk>`
    )
    await page.evaluate((xml) => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([xml], "a.gpx"))
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }))
    }, xml)
    await drawn(page)
    expect([await page.textContent("#title"), await page.textContent("#warning-list")]).toEqual([
      name,
      expect.stringContaining('"<img>"')
    ])
    expect(await page.evaluate("[document.images.length, document.documentElement.scrollWidth]")).toEqual([1, 340])

    await page.setInputFiles("#picker", { name: "b.gpx", mimeType: "text/xml", buffer: Buffer.from("<html/>") })
    expect(await page.textContent("#error:not(:empty)")).toContain("HTML")
  })

  it("opens every format", async () => {
    const page = await open()
    for (const [format, content] of Object.entries(SAMPLES)) {
      await page.reload()
      await page.setInputFiles("#picker", { name: `a.${format}`, mimeType: "text/plain", buffer: Buffer.from(content) })
      await drawn(page)
      expect(await page.textContent("#figures"), format).toContain("Distance")
    }
  })

  it("draws frames, with progress, while it reads 500,000 points", async () => {
    const page = await open()
    const file = join(tempFolder(), "large.gpx")
    writeFileSync(file, recording("plain", 500_000))
    await page.evaluate(
      `globalThis.shares = new Set(); (function frame() { shares.add(progress.value); requestAnimationFrame(frame) })()`
    )
    await page.setInputFiles("#picker", file)
    await drawn(page)
    expect(await page.textContent("#figures")).toContain("500,000")
    expect(await page.evaluate("[...shares].filter((it) => it > 0 && it < 1).length")).toBeGreaterThan(3)
  })
})
