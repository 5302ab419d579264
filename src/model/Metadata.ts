/** What a document says about itself. GPX 1.0 has most of these fields directly in its root. */
import * as Schema from "#runtime/Schema"
import { Bounds } from "./Bounds.js"
import { extensions, links } from "./internal/commonFields.js"
import { years } from "./internal/ranges.js"
import { Time } from "./internal/scalars.js"
import { Link } from "./Link.js"

const emailFields = { id: Schema.String, domain: Schema.String }

/** An address, as the parts before and after its `@`. */
export interface Email extends Schema.Fields<typeof emailFields> {}

/** The schema of an email address, which is its own JSON encoding. */
export const Email: Schema.Schema<Email> = Schema.labelled(Schema.Struct(emailFields), {
  identifier: "Email",
  description: "An email address, split at its @"
})

const personFields = {
  name: Schema.optional(Schema.String),
  email: Schema.optional(Email),
  link: Schema.optional(Link)
}

/** A person or an organisation. */
export interface Person extends Schema.Fields<typeof personFields> {}

/** The schema of a person, which is its own JSON encoding. */
export const Person: Schema.Schema<Person> = Schema.labelled(Schema.Struct(personFields), {
  identifier: "Person",
  description: "A person or an organisation"
})

const copyrightFields = {
  /** The holder. */
  author: Schema.labelled(Schema.String, { description: "The holder" }),
  year: Schema.optional(Schema.numberIn(years)),
  license: Schema.described(Schema.String, "The URL of the licence")
}

/** Who holds the rights, and on what terms the data may be used. */
export interface Copyright extends Schema.Fields<typeof copyrightFields> {}

/** The schema of a copyright notice, which is its own JSON encoding. */
export const Copyright: Schema.Schema<Copyright> = Schema.labelled(Schema.Struct(copyrightFields), {
  identifier: "Copyright",
  description: "The holder of the rights, and the licence"
})

const fields = {
  /** The name of the file. */
  name: Schema.optional(Schema.String),
  desc: Schema.described(Schema.String, "A description of the contents"),
  /** Who made the file. */
  author: Schema.optional(Person),
  /** Who holds the rights. */
  copyright: Schema.optional(Copyright),
  links,
  time: Schema.described(Time, "When the file was made"),
  keywords: Schema.described(Schema.String, "Words for search engines"),
  /** The box around all points, as it is stored. `Gpx.bounds` works it out afresh. */
  bounds: Schema.optional(Bounds),
  extensions
}

/** The name, author, rights, time and bounds of a document, all optional. */
export interface Metadata extends Schema.Fields<typeof fields> {}

/** The JSON encoding of metadata. */
export interface Encoded extends Schema.EncodedFields<typeof fields> {}

/** The schema of metadata. */
export const Metadata: Schema.Schema<Metadata, Encoded> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Metadata",
  description: "What a document says about itself"
})
