// Mutates the fixtures. `npm run fuzz` runs it for longer, and FUZZ_SEED picks other inputs.
import { Effect, Either, Schema, Stream } from "effect"
import { Gpx, GpxError, GpxEvent, Parser, Stats, Validation, Writer } from "effect-gpx"
import { gzipSync } from "node:zlib"
import { expect, it } from "vitest"
import { chunked, collect, fixture, fixtureNames, read, write } from "../support/index.js"
import { BATCH, batches, mutant, randomFor } from "../support/mutate.js"
import { checkWellFormed } from "../support/saxes.js"

const sources = fixtureNames.map((name) => fixture(name).latin1Slice())

const sometimesZipped = (bytes, below) =>
  below(20) === 0 ? gzipSync(bytes).subarray(0, below(2) ? undefined : below(400)) : bytes

const check = (bytes, mode, below) => {
  const events = (size) => Parser.events(chunked(bytes, size), { mode })
  const outcome = (size) => collect(Stream.catchAll(events(size), ({ message }) => Stream.make(message)))
  expect(outcome(1 + below(40))).toEqual(outcome(Infinity))
  const result = Effect.runSync(Effect.either(Stream.run(events(Infinity), GpxEvent.toGpx)))
  if (Either.isLeft(result)) return (expect(GpxError.isGpxError(result.left)).toBe(true), false)
  const doc = result.right
  Schema.validateSync(Gpx.Gpx)(doc)
  Schema.validateSync(Stats.Stats)(Stats.ofGpx(doc))
  Validation.validate(doc)
  for (const version of ["1.0", "1.1"]) {
    const xml = write(doc, { version })
    checkWellFormed(xml)
    expect(Gpx.pointCount(read(xml, { mode: "strict" }).doc)).toBe(Gpx.pointCount(doc))
  }
  const streamed = collect(Writer.encode(GpxEvent.inSchemaOrder(events(Infinity)), { onWarning() {} }))
  expect(Buffer.concat(streamed).toString()).toBe(write(doc))
  return true
}

it.each(batches(4000))("mutants give a typed error or a valid rewrite (%i)", (batch) => {
  const below = randomFor(batch)
  let accepted = 0
  for (let run = 0; run < BATCH; run++) {
    const [bytes, mode] = [
      sometimesZipped(mutant(sources, below), below),
      ["lenient", "recover", "recover", "strict"][below(4)]
    ]
    try {
      accepted += Number(check(bytes, mode, below))
    } catch (error) {
      error.message += `\nIn ${mode} mode, on: ${JSON.stringify(bytes.latin1Slice())}`
      throw error
    }
  }
  expect(accepted).toBeGreaterThan(BATCH / 3)
})
