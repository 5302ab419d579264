// Repeats a stretch of a file many times, and holds what the document keeps to what the limits allow.
import { Effect, Either } from "effect"
import { Gpx, Import } from "effect-gpx"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { expect, it } from "vitest"
import { SAMPLES } from "../support/imports.js"
import { chunked, fixture } from "../support/index.js"
import { BATCH, batches, randomFor } from "../support/mutate.js"

setFlagsFromString("--expose-gc")
const collectGarbage = runInNewContext("gc")

const heapUsed = () => {
  collectGarbage()
  return process.memoryUsage().heapUsed
}

const limits = { documentElements: 10_000, documentBytes: 3e5 }

/** An element is 200 bytes and a character two, and the rest is for code that is compiled on the way. */
const ALLOWED = 200 * limits.documentElements + 2 * limits.documentBytes + 2e6

const ROUNDS = BATCH / 25

/** The text with a stretch repeated: one letter, or all up to where the same letters come again. */
const swollen = (text, below) => {
  const start = below(text.length)
  const end = below(4) === 0 ? start + 1 : text.indexOf(text.slice(start, start + 3), start + 1)
  const once = text.slice(0, start) + text.slice(start, Math.max(start, end)).repeat(below(5000)) + text.slice(start)
  return once.length < 1e5 && below(3) === 0 ? swollen(once, below) : once
}

const points = { type: "MultiPoint", coordinates: Array(200).fill([1, 2]) }
const copied = JSON.stringify({ type: "Feature", properties: { a: "Ω".repeat(1800) }, geometry: points })

const sources = Object.entries({ ...SAMPLES, copied, gpx: fixture("everything-1.1.gpx") })

it.each(batches(BATCH))("keeps no more than the limits allow, batch %i", async (batch) => {
  const below = randomFor(batch)
  let documents = 0
  for (const [format, source] of sources) {
    const before = heapUsed()
    for (let round = 0; round < ROUNDS; round++) {
      const bytes = chunked(Buffer.from(swollen(Buffer.from(source).toString("latin1"), below), "latin1"))
      const result = await Effect.runPromise(
        Effect.either(Import.parse(bytes, { limits, mode: "recover", onWarning() {} }))
      )
      if (Either.isLeft(result)) continue
      expect(heapUsed() - before, `${format}, round ${round}`).toBeLessThan(ALLOWED)
      documents += Number(Gpx.pointCount(result.right) > 0)
    }
  }
  expect(documents).toBeGreaterThan(ROUNDS)
})
