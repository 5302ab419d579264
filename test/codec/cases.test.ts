// The untidy files in fixtures/cases, held to the values in their expected.json.
import { Effect, Either, Schema, Stream } from "effect"
import { Parser, Stats } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { chunked, collect, fixture, fixtureNames, read, readError, write } from "../support/index.js"

const cases = Object.entries(JSON.parse(fixture("cases/expected.json").toString()))

const expectInfo = (doc, wanted = {}) => {
  const info = { version: doc.version, ...Schema.encodeSync(Stats.Stats)(Stats.ofGpx(doc)) }
  for (const [field, value] of Object.entries(wanted)) {
    if (value?.near === undefined) expect(info[field] ?? null, field).toEqual(value)
    else expect(Math.abs(info[field] - value.near), field).toBeLessThanOrEqual(value.within)
  }
}

const pattern = (source) => new RegExp(source.replace("(?i)", ""), source.startsWith("(?i)") ? "is" : "s")

describe.each(cases)("%s", (name, { fails, info, omits = [], recovered, warns, writes = [] }) => {
  const bytes = fixture(`cases/${name}`)

  it("reads as expected", () => {
    if (recovered) expectInfo(read(bytes, { mode: "recover" }).doc, recovered)
    if (fails) return expect(readError(bytes).message).toMatch(new RegExp(fails, "i"))
    const { doc, warnings } = read(bytes)
    expectInfo(doc, info)
    expect(warnings.length > 0).toBe(warns)
    const xml = write(doc)
    for (const source of writes) expect(xml).toMatch(pattern(source))
    for (const source of omits) expect(xml).not.toMatch(pattern(source))
    expect(read(xml).warnings).toEqual([])
  })

  it("fails in strict mode just when lenient mode has something to say", () => {
    const passes = Either.isRight(Effect.runSync(Effect.either(Parser.parse(chunked(bytes), { mode: "strict" }))))
    expect(passes).toBe(!fails && read(bytes).warnings.length === 0)
  })
})

it.each(fixtureNames)("%s gives the same events and errors wherever it is cut", (name) => {
  const events = (size) =>
    collect(Stream.catchAll(Parser.events(chunked(fixture(name), size)), (error) => Stream.make(error.message)))
  for (const size of [1, 2, 3, 7, 64]) expect(events(size)).toEqual(events(Infinity))
})
