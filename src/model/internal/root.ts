/** The attributes of a document's root element. */
import * as Schema from "#runtime/Schema"
import type { Declaration } from "../../xml/tree.js"

/** The versions of GPX. */
export type Version = "1.0" | "1.1"

export const Version: Schema.Schema<Version> = Schema.labelled(Schema.Literal("1.0", "1.1"), {
  identifier: "GpxVersion"
})

/** Left to the schema, nearly every generated prefix would be one that XML forbids. */
const declaration = Schema.generatedBy(Schema.Struct({ prefix: Schema.String, uri: Schema.String }), (choose) => ({
  prefix: `p${choose(3)}`,
  uri: `urn:example:${choose(3)}`
}))

export const rootFields: {
  /** The version that it is written in. */
  version: typeof Version
  /** The program or device that made the file. */
  creator: Schema.Schema<string>
  /** The prefixes that the root element declares. */
  namespaces: Schema.optional<Schema.Schema<ReadonlyArray<Declaration>>>
  /** The root's `xsi:schemaLocation`. */
  schemaLocation: Schema.optional<Schema.Schema<string>>
} = {
  version: Version,
  creator: Schema.labelled(Schema.String, { description: "The program or device that made the file" }),
  namespaces: Schema.described(Schema.Array(declaration), "The prefixes that the root declares"),
  schemaLocation: Schema.described(Schema.String, "The root's xsi:schemaLocation")
}

/** A document without its contents. */
export interface Root extends Schema.Fields<typeof rootFields> {}

export const Root: Schema.Schema<Root> = Schema.labelled(Schema.Struct(rootFields), { identifier: "GpxRoot" })
