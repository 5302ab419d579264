import { readFileSync } from "node:fs"
import { gzipSync } from "node:zlib"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { bundle, hasBrowser, launch } from "../support/browser.js"
import { fixture } from "../support/index.js"

it("a bundle of the built package that only parses and writes is at most 145 KB gzipped", async () => {
  const code = await bundle(
    `import * as Effect from "effect/Effect"
     import * as Parser from "effect-gpx/Parser"
     import * as Writer from "effect-gpx/Writer"
     export const tidy = (text) => Effect.runPromise(Effect.flatMap(Parser.parseString(text), Writer.writeString))`,
    { tsconfigRaw: {} }
  )
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(145_000)
})

it("a bundle that parses bytes, and so has the decoders and gzip too, is at most 145 KB gzipped", async () => {
  const code = await bundle(
    `import * as Effect from "effect/Effect"
     import * as Parser from "effect-gpx/Parser"
     import * as Writer from "effect-gpx/Writer"
     export const tidy = (bytes) => Effect.runPromise(Effect.flatMap(Parser.parse(bytes), Writer.writeString))`,
    { tsconfigRaw: {} }
  )
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(145_000)
})

describe.runIf(hasBrowser())("in Chromium", () => {
  let browser, code

  beforeAll(async () => {
    browser = await launch()
    code = await bundle(`
      import * as library from "effect-gpx"
      import * as web from "effect-gpx/browser"
      import { Effect } from "effect"
      Object.assign(globalThis, { library, web, Effect })`)
  })
  afterAll(() => browser?.close())

  const open = async () => {
    const page = await browser.newPage()
    // Storage needs a secure context, which a loopback address is. Nothing is sent: the route answers.
    await page.route("**/*", (route) => route.fulfill({ contentType: "text/html", body: "<!doctype html>" }))
    await page.goto("http://127.0.0.1/")
    await page.addScriptTag({ content: code, type: "module" })
    await page.waitForFunction("globalThis.library")
    return page
  }

  it("reads a File and a Response, goes through the browser's DOM, and downloads", async () => {
    const page = await open()
    const source = fixture("everything-1.1.gpx").toString()
    const saved = page.waitForEvent("download")
    const found = await page.evaluate(`Effect.runPromise(Effect.gen(function* () {
      const { Dom, Parser, Writer } = library
      const response = new Response(yield* web.toBlob(web.fromBlob(new File([${JSON.stringify(source)}], "a.gpx")), "text/xml"))
      const dom = yield* Dom.toDocument(yield* Parser.parse(web.fromResponse(response)), document.implementation)
      yield* web.download(Writer.write(yield* Dom.fromDocument(dom)), "copy.gpx")
      return dom.querySelector("wpt > name").textContent
    }))`)
    const download = await saved
    expect([found, download.suggestedFilename(), readFileSync(await download.path(), "utf8")]).toEqual([
      "Étang & 山道 🚲",
      "copy.gpx",
      source
    ])
  })
})
