/** Links, which GPX 1.1 has as `<link>` and GPX 1.0 as one pair of `<url>` and `<urlname>`. */
import type { Link } from "../../model/Link.js"
import { type Field, fieldsOf, put, type Shape, shape } from "./shape.js"
import { validUri } from "./uri.js"
import * as Values from "./values.js"

const ofLink = fieldsOf<Link>()

export const link: Shape<Link> = shape<Link>({
  attributeNames: ["href"],
  fields: [ofLink.text("text", Values.text), ofLink.text("type", Values.text)],
  make: ([href], reading) => ({ href: reading.attribute(Values.uri, href, "href") ?? "" }),
  writeAttributes: ({ href }, writing) => writing.attribute("href", Values.uri, href),
  readText: (draft, text) => {
    if (draft.href === "") put(draft, "href", validUri(text))
    else if (draft.text === undefined) put(draft, "text", text)
    else return false
    return true
  }
})

interface Linked {
  readonly links?: ReadonlyArray<Link> | undefined
}

/** Copying the list for each link would take quadratic time, so a draft's list is written to, as the draft is. */
const append = (draft: Linked, link: Link): void => {
  if (draft.links === undefined) put(draft, "links", [link])
  else put(draft.links, draft.links.length, link)
}

/** The three fields, in schema order. */
export const linkFields = <A extends Linked>(): ReadonlyArray<Field<A>> => [
  {
    kind: "record",
    tag: "link",
    key: "links",
    only: "1.1",
    repeats: true,
    lost: ({ links = [] }) => {
      if (links.length > 1) return "more than one link"
      return links[0]?.type === undefined ? undefined : "the type of a link"
    },
    open: (start) => start(link, append),
    write: ({ links }, writing) => links?.forEach((child) => writing.record("link", link, child))
  },
  {
    kind: "text",
    tag: "url",
    key: "links",
    only: "1.0",
    read: (draft, text, reading) => {
      const href = reading.value(Values.uri, text, "url") ?? ""
      const last = draft.links?.at(-1)
      if (last?.href === "") put(last, "href", href)
      else append(draft, { href })
    },
    write: ({ links }, writing) => {
      const first = links?.[0]
      const isOnlyName = first?.href === "" && first.text !== undefined
      if (first !== undefined && !isOnlyName) writing.text("url", Values.uri, first.href)
    }
  },
  {
    kind: "text",
    tag: "urlname",
    key: "links",
    only: "1.0",
    read: (draft, source, reading) => {
      const text = reading.value(Values.text, source, "urlname")
      const last = draft.links?.at(-1)
      if (last !== undefined && last.text === undefined) put(last, "text", text)
      else append(draft, { href: "", text })
    },
    write: ({ links }, writing) => {
      const name = links?.[0]?.text
      if (name !== undefined) writing.text("urlname", Values.text, name)
    }
  }
]
