/** A link to a page, photo or other resource. GPX 1.0 spells one as `url` and `urlname`. */
import * as Schema from "#runtime/Schema"

const fields = {
  /** The URL. */
  href: Schema.labelled(Schema.String, { description: "The URL" }),
  text: Schema.described(Schema.String, "The text to show"),
  type: Schema.described(Schema.String, "The media type, such as image/jpeg")
}

/** A URL, with the text to show and a media type. */
export interface Link extends Schema.Fields<typeof fields> {}

/** The schema of a link, which is its own JSON encoding. */
export const Link: Schema.Schema<Link> = Schema.labelled(Schema.Struct(fields), {
  identifier: "Link",
  description: "A link to an external resource"
})
