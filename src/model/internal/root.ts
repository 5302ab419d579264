/** The attributes of a document's root element. */
import * as Schema from "#runtime/Schema"
import type { Declaration } from "../../xml/tree.js"

/** The versions of GPX. */
export type Version = "1.0" | "1.1"

export const Version: Schema.Schema<Version> = Schema.labelled(Schema.Literal("1.0", "1.1"), {
  identifier: "GpxVersion"
})

export const rootFields: {
  version: typeof Version
  creator: Schema.Schema<string>
  namespaces: Schema.optional<Schema.Schema<ReadonlyArray<Declaration>>>
  schemaLocation: Schema.optional<Schema.Schema<string>>
} = {
  version: Version,
  creator: Schema.labelled(Schema.String, { description: "The program or device that made the file" }),
  namespaces: Schema.described(
    Schema.Array(Schema.Struct({ prefix: Schema.String, uri: Schema.String })),
    "The prefixes that the root declares"
  ),
  schemaLocation: Schema.described(Schema.String, "The root's xsi:schemaLocation")
}

/** A document without its contents. */
export interface Root extends Schema.Struct.Type<typeof rootFields> {}

export const Root: Schema.Schema<Root> = Schema.labelled(Schema.Struct(rootFields), { identifier: "GpxRoot" })
