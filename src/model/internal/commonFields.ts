/** The fields that several parts of a document have in common. */
import * as Schema from "#runtime/Schema"
import { Extension } from "../Extension.js"
import { Link } from "../Link.js"
import { Count } from "./scalars.js"

type Optional<A> = Schema.optional<Schema.Schema<A>>

export const extensions: Optional<ReadonlyArray<Extension>> = Schema.described(
  Schema.Array(Extension),
  "Foreign XML elements"
)

export const links: Optional<ReadonlyArray<Link>> = Schema.described(Schema.Array(Link), "Links to more about it")

/** What points, routes and tracks all have. */
export const describedFields: {
  /** The name, as the device shows it. */
  name: Optional<string>
  /** A comment, which is sent to the device. */
  cmt: Optional<string>
  /** A description, for the user. */
  desc: Optional<string>
  /** Where the data came from. */
  src: Optional<string>
  /** Links to more about it. */
  links: typeof links
  /** A classification, such as the sport. */
  type: Optional<string>
  /** Foreign XML elements, such as sensor readings. */
  extensions: typeof extensions
} = {
  name: Schema.described(Schema.String, "The name, as the device shows it"),
  cmt: Schema.described(Schema.String, "A comment, sent to the device"),
  desc: Schema.described(Schema.String, "A description, for the user"),
  src: Schema.described(Schema.String, "Where the data came from"),
  links,
  type: Schema.described(Schema.String, "A classification"),
  extensions
}

/** What routes and tracks have besides their points. */
export const headerFields: typeof describedFields & {
  /** The number on the device. */
  number: Optional<number>
} = {
  ...describedFields,
  number: Schema.described(Count, "The number on the device")
}

/** A route or a track without its points. */
export interface Header extends Schema.Fields<typeof headerFields> {}

export const Header: Schema.Schema<Header> = Schema.labelled(Schema.Struct(headerFields), {
  identifier: "Header",
  description: "A route or a track without its points"
})
