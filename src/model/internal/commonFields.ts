/** The fields that several parts of a document have in common. */
import * as Schema from "effect/Schema"
import { Extension } from "../Extension.js"
import { Link } from "../Link.js"
import { Count, optional } from "./scalars.js"

type Optional<A> = Schema.optional<Schema.Schema<A>>

export const extensions: Optional<ReadonlyArray<Extension>> = optional(Schema.Array(Extension), "Foreign XML elements")

export const links: Optional<ReadonlyArray<Link>> = optional(Schema.Array(Link), "Links to more about it")

/** What points, routes and tracks all have. */
export const describedFields: Record<"name" | "cmt" | "desc" | "src" | "type", Optional<string>> & {
  links: typeof links
  extensions: typeof extensions
} = {
  name: optional(Schema.String, "The name, as the device shows it"),
  cmt: optional(Schema.String, "A comment, sent to the device"),
  desc: optional(Schema.String, "A description, for the user"),
  src: optional(Schema.String, "Where the data came from"),
  links,
  type: optional(Schema.String, "A classification"),
  extensions
}

/** What routes and tracks have besides their points. */
export const headerFields: typeof describedFields & { number: Optional<number> } = {
  ...describedFields,
  number: optional(Count, "The number on the device")
}

/** A route or a track without its points. */
export interface Header extends Schema.Struct.Type<typeof headerFields> {}

export const Header: Schema.Schema<Header> = Schema.Struct(headerFields).annotations({
  identifier: "Header",
  description: "A route or a track without its points"
})
