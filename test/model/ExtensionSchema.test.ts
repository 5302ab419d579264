import { Either, Option, Schema } from "effect"
import { ExtensionSchema, Gpx } from "effect-gpx"
import { expect, it } from "vitest"
import { gpx, read, write } from "../support/index.js"

const Gear = ExtensionSchema.make(
  { namespace: "urn:gear", prefix: "g", name: "gear" },
  Schema.Struct({
    "@id": Schema.String,
    bought: Schema.Date,
    electric: Schema.Boolean,
    cog: Schema.Array(Schema.Int),
    tyre: Schema.optional(Schema.Struct({ "@unit": Schema.Literal("bar"), "#text": Schema.Number }))
  })
)

const value = { "@id": "007", bought: new Date(0), electric: false, cog: [11], tyre: { "@unit": "bar", "#text": 4.5 } }
const empty = Gpx.make({ creator: "t" })

it("carries a value through a file, and replaces an older one", () => {
  const doc = Either.getOrThrow(
    Either.flatMap(ExtensionSchema.set(empty, Gear, { ...value, cog: [] }), ExtensionSchema.set(Gear, value))
  )
  expect(doc.extensions).toHaveLength(1)
  expect(write(doc)).toContain('<g:tyre unit="bar">4.5</g:tyre>')
  expect(ExtensionSchema.get(read(write(doc)).doc, Gear)).toEqual(Either.right(Option.some(value)))
})

it("is none where there is no such element, and fails where it does not fit", () => {
  expect(ExtensionSchema.get(empty, Gear)).toEqual(Either.right(Option.none()))
  const { doc } = read(gpx('<extensions><gear xmlns="urn:gear" id="1"/></extensions>'))
  expect(ExtensionSchema.get(doc, Gear).left.message).toBe("bought is missing")
})

it("refuses a value whose encoding XML has no form for", () => {
  const When = ExtensionSchema.make(
    { namespace: "urn:a", prefix: "a", name: "a" },
    Schema.Struct({ at: Schema.DateFromSelf })
  )
  expect(ExtensionSchema.set({}, When, { at: new Date(0) }).left._tag).toBe("InvalidValue")
})
