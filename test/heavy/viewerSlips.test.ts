import { describe, expect, it } from "vitest"
import { hasBrowser } from "../support/browser.js"
import { gpx, sample, wpt } from "../support/index.js"
import { click, current, drag, drop, ends, figures, fileOf, idle, middleOf, saved, viewer } from "./viewer.js"

describe.runIf(hasBrowser())("a slip in the viewer loses no work", () => {
  const { open } = viewer()

  /** A double click whose second half comes after the first one's work is done, which is the worst time. */
  const slowDoubleClick = async (page, selector) => {
    await page.locator(selector).first().scrollIntoViewIfNeeded()
    await page.mouse.move(...(await middleOf(page, selector)))
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount })
      await page.mouse.up({ clickCount })
      await idle(page)
    }
  }

  it("removes one kept file on a double click, moves no other, and restores it", async () => {
    const page = await open(sample)
    const original = await current(page)
    for (const _ of [1, 2]) await click(page, "keep")
    const kept = () => page.locator("#kept li").allTextContents()
    const second = () =>
      page
        .locator("#kept li")
        .last()
        .evaluate((it) => it.offsetTop)
    const before = await second()
    await slowDoubleClick(page, "#kept button:text('Remove')")
    expect([await kept(), await second()]).toEqual([["ride 2.gpxRestore", "ride.gpxRemove"], before])

    // The name of a removed file stays taken, so that there is room to restore it.
    await click(page, "keep")
    await page
      .getByLabel("Restore ride 2.gpx")
      .click()
      .then(() => idle(page))
    await page
      .getByLabel("Remove ride.gpx")
      .click()
      .then(() => idle(page))
    await page.reload()
    await page
      .getByRole("button", { name: "ride 2.gpx", exact: true })
      .click()
      .then(() => idle(page))
    expect([await kept(), await current(page)]).toEqual([["ride 2.gpxRemove", "ride 3.gpxRemove"], original])
  })

  it("makes one edit of a double click, and takes no click while it works", async () => {
    const page = await open(sample)
    await drag(page, 0.2, 0.8)
    await page.dblclick("#trim").then(() => idle(page))
    const trimmed = await figures(page)
    expect(parseFloat(trimmed.Distance)).toBeCloseTo(0.6 * 25.33, 0)

    await slowDoubleClick(page, "#hide-ends")
    await click(page, "undo")
    expect(await figures(page)).toEqual(trimmed)
    await click(page, "simplify")
    await slowDoubleClick(page, "#undo")
    expect(await figures(page)).toEqual(trimmed)

    await page.evaluate("for (const id of ['reverse', 'simplify', 'sample']) document.getElementById(id).click()")
    await idle(page)
    expect(await page.textContent("#status")).toMatch(/^Reversed/)
    await click(page, "undo")
    expect(await figures(page)).toEqual(trimmed)
  })

  it.each([1200, 390])("moves nothing when a row is chosen, and has the map in view, at %i pixels", async (width) => {
    const page = await open(sample, { width, height: 700 })
    const row = page.locator("#lists button:has-text('Half marathon')")
    await row.evaluate((it) => it.scrollIntoView({ block: "end" }))
    const before = await row.boundingBox()
    await slowDoubleClick(page, "#lists button:has-text('Half marathon')")
    expect([await row.boundingBox(), await page.isDisabled("#undo")]).toEqual([before, true])
    expect(await ends(page)).not.toEqual(["0.00 km", "25.33 km"])
    expect((await middleOf(page, "#map"))[1]).toBeGreaterThan(0)
  })

  it("asks before another file or a reload drops edits, until they are saved as GPX", async () => {
    const page = await open(sample)
    const asked = []
    page.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.dismiss()))
    const other = { "b.gpx": gpx(wpt()) }
    await click(page, "simplify")
    await saved(page, () => page.click("#save-kml"))
    await Promise.all([page.waitForEvent("dialog"), page.evaluate("setTimeout(() => location.reload())")])
    await drop(page, other)
    await page.getByRole("button", { name: "Cancel" }).click()
    expect([asked, await page.textContent("#title"), await page.isDisabled("#undo")]).toEqual([
      ["beforeunload"],
      "Morning loop",
      false
    ])

    await current(page)
    await drop(page, other).then(() => idle(page))
    expect(await page.textContent("#title")).toBe("b.gpx")

    await page.setInputFiles("#picker", sample).then(() => idle(page))
    await click(page, "reverse")
    await page.setInputFiles("#picker", fileOf("c.gpx", gpx(wpt())))
    await page
      .getByRole("button", { name: "Discard the edits" })
      .click()
      .then(() => idle(page))
    expect(await page.textContent("#title")).toBe("c.gpx")
    await page.reload()
    expect(asked).toHaveLength(1)
  })
})
