// What the viewer's tests share: its server, a server of tiles, and a page with ways to act on it.
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { createServer } from "node:http"
import { join } from "node:path"
import { afterAll, beforeAll, expect, onTestFinished } from "vitest"
import { launch } from "../support/browser.js"
import { read, root, write } from "../support/index.js"
import { serve } from "../support/process.js"

export const fileOf = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })
export const gpxFile = (doc) => fileOf("a.gpx", write(doc))

export const idle = (page) => page.waitForSelector("body[aria-busy=false] #title:not(:empty)")
export const click = (page, id) => page.click(`#${id}`).then(() => idle(page))
export const saved = async (page, act) =>
  readFileSync(await (await Promise.all([page.waitForEvent("download"), act().then(() => idle(page))]))[0].path())
export const current = async (page) => read(await saved(page, () => page.click("#save-gpx")), { mode: "strict" }).doc

export const middleOf = async (page, selector) => {
  const { height, width, x, y } = await page.locator(selector).first().boundingBox()
  return [x + width / 2, y + height / 2]
}

/** The value of each figure, by its label. */
export const figures = (page) =>
  page.$$eval("#figures dt", (all) => Object.fromEntries(all.map((it) => [it.textContent, it.nextSibling.textContent])))

/** The rows of a list, each as its name and its detail. */
export const rows = (page, title) =>
  page
    .locator(`details:has(summary:has-text("${title}")) li > *`)
    .evaluateAll((all) => all.map((row) => [...row.children].map((it) => it.textContent)))

/** The ends of the chosen part, as the sliders show them. */
export const ends = (page) => page.locator("#from-value, #to-value").allTextContents()

/** Drags on the first chart, between two shares of its width. */
export const drag = async (page, from, to) => {
  const { width, x, y } = await page.locator(".u-over").first().boundingBox()
  await page.mouse.move(x + from * width, y + 20)
  await page.mouse.down()
  await page.mouse.move(x + to * width, y + 20, { steps: 2 })
  await page.mouse.up()
}

/** Drops files, which are given as their names and their text. */
export const drop = (page, files) =>
  page.evaluate((files) => {
    const dataTransfer = new DataTransfer()
    for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name))
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }))
  }, files)

const listen = (server) =>
  once(server.listen(0, "127.0.0.1"), "listening").then(() => `http://127.0.0.1:${server.address().port}/`)

/** Runs the viewer for the tests of one suite. */
export const viewer = () => {
  let browser, server, url
  // The viewer's server builds it anew for each request, which takes longer than a test. So each file is asked for once.
  const built = new Map()
  const cache = createServer(async ({ url: path }, response) => {
    if (!built.has(path))
      built.set(
        path,
        fetch(server.url + path).then(async (it) => [it, await it.bytes()])
      )
    const [{ headers, status }, body] = await built.get(path)
    response.writeHead(status, { "content-type": headers.get("content-type") }).end(body)
  })
  const tiles = { url: "", areBroken: false }
  const tileServer = createServer((_, response) =>
    tiles.areBroken ? response.writeHead(503).end() : response.end(readFileSync(join(root, "docs/viewer.png")))
  )

  beforeAll(async () => {
    ;[url, tiles.url] = await Promise.all([cache, tileServer].map(listen))
    const env = { TILES: `${tiles.url}{z}/{x}/{y}.png` }
    ;[browser, server] = await Promise.all([launch(), serve("examples/browser/serve.ts", [], env)])
  })
  afterAll(() => (server?.child.kill(), cache.close(), tileServer.close(), browser?.close()))

  /** A page, with a file if one is given. Whatever it asks of another server, or throws, must be taken from `faults`. */
  const open = async (file?, { width = 1200, height = 1000, ...options } = {}) => {
    const page = await browser.newPage({ viewport: { width, height }, ...options })
    const faults = []
    page.setDefaultTimeout(90_000)
    page.on("pageerror", (error) => faults.push(error))
    page.on("request", (request) => request.url().includes(url) || faults.push(request.url()))
    onTestFinished(() => page.close().then(() => expect(faults).toEqual([])))
    await page.goto(url)
    if (file !== undefined) await page.setInputFiles("#picker", file).then(() => idle(page))
    return Object.assign(page, { faults })
  }

  return { open, tiles }
}
