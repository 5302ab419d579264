import { Either, FastCheck as fc } from "effect"
import { LocationFormat } from "effect-gpx"
import { expect, it } from "vitest"

const { human, long, medium, short } = LocationFormat
const place = { lat: 23.987635, lon: -65.234275, ele: -65.234275 }
const format = (pattern, location) => LocationFormat.format(LocationFormat.unsafeMake(pattern), location)
const parse = (pattern, text) => LocationFormat.parse(LocationFormat.unsafeMake(pattern), text)

it.each([
  [human.location.pattern, place, `23°59'15.486"N 65°14'03.390"W -65.23m`],
  [short.location.pattern, place, "+23.99-065.23-65CRS"],
  [medium.location.pattern, place, "+2359.258-06514.057-65.2CRS"],
  [long.location.pattern, place, "+235915.49-0651403.39-65.23CRS"],
  [long.location.pattern, { lat: 0, lon: -0.5 }, "+000000.00-0003000.00"],
  ["DD°MMSS dd°mmss", place, "23°5915 -65°1403"],
  ["D M", { lat: 0.099 }, "0 6"],
  ["D M S.SS", { lat: 0.099 }, "0 5 56.40"],
  ["D M S.SSS", { lat: 1 + 59 / 60 + 59.9996 / 3600 }, "2 0 0.000"],
  ["+D", { lat: -0.001 }, "+0"],
  ["L.L l.l H", place, "24.0 -65.2 -65"],
  ["XD 'D''s'+ ''[E]", { lat: -5 }, "S5 D's+ '"],
  ["dd", { lon: 120 }, "120"]
])("%s prints %j", (pattern, location, text) => {
  expect(format(pattern, location)).toEqual(Either.right(text))
  expect(Either.flatMap(parse(pattern, text), (back) => format(pattern, back))).toEqual(Either.right(text))
})

it("parses by widths, and keeps the sign of a value above -1", () => {
  expect(parse("+DDM.MMM", "-1836.000")).toEqual(Either.right({ lat: -18.6 }))
  expect(parse("D M", "-0 30")).toEqual(Either.right({ lat: -0.5 }))
})

it("parses what each of the 16 presets prints", () => {
  const within = (limit) => fc.double({ min: -limit, max: limit, noNaN: true })
  const presets = [human, short, medium, long].flatMap(Object.values)
  expect(presets).toHaveLength(16)
  fc.assert(
    fc.property(
      fc.constantFrom(...presets),
      fc.record({ lat: within(90), lon: within(180), ele: within(9000) }),
      (preset, location) => {
        const back = Either.getOrThrow(
          Either.flatMap(LocationFormat.format(preset, location), (text) => LocationFormat.parse(preset, text))
        )
        expect(Object.keys(back).length).toBeGreaterThan(0)
        for (const key in back)
          expect(Math.abs(back[key] - location[key])).toBeLessThanOrEqual(key === "ele" ? 0.5 : 0.00501)
      }
    ),
    { seed: 1, numRuns: 1000 }
  )
})

it.each(["D D", "D L", "X X D", "M", "D S", "d s", "+DX", "+dx", "D.D M", "d m.m s", "[D", "D]", "[[D]]", "'D"])(
  "refuses %s",
  (pattern) => {
    expect(LocationFormat.make(pattern).left._tag).toBe("InvalidValue")
  }
)

it("refuses leftovers, 60 minutes, and values that are missing or out of range", () => {
  const results = [
    parse("D", "5 "),
    parse("D M", "5 60"),
    parse("D", "91"),
    format("D d", { lat: 1 }),
    format("D", { lat: NaN })
  ]
  expect(results.map((it) => it.left?._tag)).toEqual([
    "InvalidValue",
    "InvalidValue",
    "InvalidCoordinate",
    "InvalidValue",
    "InvalidCoordinate"
  ])
})
