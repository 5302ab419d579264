import { Geodesy, Gpx } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { hasBrowser } from "../support/browser.js"
import { sample } from "../support/index.js"
import { fix, trackOf } from "../support/recordings.js"
import { current, drag, ends, gpxFile, idle, middleOf, viewer } from "./viewer.js"

describe.runIf(hasBrowser())("choosing a part or a place in the viewer", () => {
  const { open } = viewer()

  /** The kilometres at a share of the charts' width. */
  const under = async (page, share) => {
    const { width, x, y } = await page.locator(".u-over").first().boundingBox()
    await page.mouse.move(x + share * width, y + 20)
    return parseFloat(await page.textContent("#readout"))
  }

  it("marks the chosen row, and shows the whole ride again on Escape or a button", async () => {
    const page = await open(sample)
    const state = async () => ({
      ends: await ends(page),
      rows: await page.locator("[aria-current] b").allTextContents(),
      scale: await page.textContent(".leaflet-control-scale"),
      middle: Math.round(await under(page, 0.5)),
      canTrim: await page.isEnabled("#trim")
    })
    const whole = await state()
    expect(whole).toMatchObject({ ends: ["0.00 km", "25.33 km"], rows: [], middle: 13, canTrim: false })
    for (const clear of [() => page.keyboard.press("Escape"), () => page.click("#all")]) {
      for (const name of ["Climb 2", "Climb 1"]) await page.getByRole("button", { name }).click()
      expect(await state()).toMatchObject({ rows: ["Climb 1, cat. 2"], middle: 8, canTrim: true })
      await clear()
      expect(await state()).toEqual(whole)
    }
  })

  it("zooms the charts, and steps the sliders by what the charts show", async () => {
    const page = await open(gpxFile(trackOf([0, 200_000, 400_000].map((it) => fix(it, 0, undefined, it / 999)))))
    await page.press("#from", "ArrowRight")
    expect((await ends(page))[0]).toBe("1.00 km")
    await drag(page, 0.5, 0.52)
    await page.click("#zoom")
    expect((await under(page, 0.75)) - (await under(page, 0.25))).toBeCloseTo(6, 0)
    const nudged = async () => page.press("#to", "ArrowLeft").then(async () => parseFloat((await ends(page))[1]))
    expect((await nudged()) - (await nudged())).toBeCloseTo(0.1)
    await page.press("#to", "Home")
    expect([new Set(await ends(page)).size, await page.isEnabled("#trim")]).toEqual([1, false])
  })

  it("follows the pointer between two far points, and hides the place under the start's dot", async () => {
    const page = await open(gpxFile(trackOf([0, 100, 1000, 10_000].map((it) => fix(0, it, undefined, it / 99)))))
    await page.mouse.move(...(await middleOf(page, "#map")))
    expect(parseFloat(await page.textContent("#readout"))).toBeCloseTo(5, 0)

    await page.press("#from", "ArrowRight")
    await page.press("#from", "Home")
    const start = await middleOf(page, ".mark")
    await page.click("#hide")
    await page.mouse.move(...start)
    expect(await page.textContent(".leaflet-tooltip")).toBe("Start")
    await page.mouse.click(...start).then(() => idle(page))
    expect(
      [...Gpx.points(await current(page))].map((it) => Math.round(Geodesy.distance(it, fix(0, 0)) / 1000))
    ).toEqual([1, 10])
  })

  it("lets a finger drag on a chart, below the figures", async () => {
    const page = await open(sample, { width: 390, height: 800, hasTouch: true, isMobile: true })
    expect((await middleOf(page, "#figures"))[1]).toBeLessThan((await middleOf(page, "#map"))[1])
    await page
      .locator(".u-over")
      .first()
      .evaluate((it) => it.scrollIntoView({ block: "center" }))
    const { width, x, y } = await page.locator(".u-over").first().boundingBox()
    const screen = await page.context().newCDPSession(page)
    const touch = (type, ...shares) =>
      screen.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: shares.map((it) => ({ x: x + it * width, y: y + 40 }))
      })
    await touch("touchStart", 0.2)
    for (const share of [0.3, 0.5, 0.8]) await touch("touchMove", share)
    await touch("touchEnd")
    await expect
      .poll(async () => (await ends(page)).map((it) => Math.round(parseFloat(it))), { timeout: 60_000 })
      .toEqual([5, 20])
  })
})
