import { Effect } from "effect"
import { layer } from "effect-gpx/node"
import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { bundle, evaluateIn, hasBrowser, hasFirefox } from "../support/browser.js"
import { sample, tempFolder } from "../support/index.js"
import { program } from "./program.js"

const browsers = [...(hasBrowser() ? ["Chromium"] : []), ...(hasFirefox() ? ["Firefox"] : [])]

it.each(browsers)("the storage of %s gives what the disk does, with move and without", async (browser) => {
  const text = readFileSync(sample, "utf8")
  const code = await bundle(`
    import { Effect, Stream } from "effect"
    import { GpxFile } from "effect-gpx"
    import { layer } from "effect-gpx/browser"
    import { overlaps, program } from "./test/heavy/program.ts"
    const run = (effect) => Effect.runPromise(Effect.provide(effect, layer))
    const both = async (folder) => [await run(program(folder, ${JSON.stringify(text)})), await run(overlaps)]
    globalThis.all = async () => {
      const withMove = await both("a/b")
      delete FileSystemFileHandle.prototype.move
      delete FileSystemHandle.prototype.move
      const without = await both("c")
      delete FileSystemFileHandle.prototype.createWritable
      return [withMove, without, (await run(Effect.flip(GpxFile.writeBytes("d", Stream.empty)))).message]
    }`)
  const onDisk = await Effect.runPromise(Effect.provide(program(tempFolder(), text), layer))
  expect(Object.keys(onDisk.files)).toEqual(["ride.gpx", "ride.gpx.bak", "ride.gpx.bak.1", "ride.gpx.gz"])
  const expected = [onDisk, [300_000, 7]]
  expect(await evaluateIn(browser, code, "all()")).toEqual([expected, expected, expect.stringContaining("Safari")])
})
