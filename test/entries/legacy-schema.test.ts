import { Arbitrary, Equivalence, FastCheck as fc, Schema } from "@effect/schema"
import * as Legacy from "effect-gpx/legacy-schema"
import { expect, it } from "vitest"
import { everything, fixture } from "../support/index.js"

const Upload = Schema.Struct({ id: Schema.NumberFromString, gpx: Legacy.Gpx })
const encoded = { id: "7", gpx: JSON.parse(fixture("everything-1.1.json").toString()) }

it("nests in a schema of the old package", () => {
  expect(Object.values(Legacy).every(Schema.isSchema)).toBe(true)
  const upload = Schema.decodeUnknownSync(Upload)(encoded)
  expect(upload).toEqual({ id: 7, gpx: everything() })
  expect([Schema.encodeSync(Upload)(upload), Equivalence.make(Upload)(upload, { id: 7, gpx: everything() })]).toEqual([
    encoded,
    true
  ])
})

it("refuses what the new schemas refuse", () => {
  const decode = Schema.decodeUnknownSync(Schema.Array(Legacy.Waypoint))
  expect(() => decode([{ lat: 91, lon: 0 }])).toThrow(/Latitude/)
  expect(() => decode([{ lat: 0, lon: 0, time: "2021-02-30T00:00:00Z" }])).toThrow(/ISO 8601/)
})

it("generates values", () => {
  expect(
    fc
      .sample(Arbitrary.make(Schema.Tuple(Legacy.Waypoint)), { seed: 1, numRuns: 20 })
      .flat()
      .every(Schema.is(Legacy.Waypoint))
  ).toBe(true)
})
