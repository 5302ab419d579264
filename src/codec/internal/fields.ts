/** Every element of GPX 1.0 and 1.1, in schema order. The reader and the writer both work from these tables. */
import type { Bounds } from "../../model/Bounds.js"
import type { Holder } from "../../model/Extension.js"
import type { Header } from "../../model/internal/commonFields.js"
import type { Copyright, Email, Metadata, Person } from "../../model/Metadata.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { link, linkFields } from "./linkFields.js"
import { type ExtensionsField, type Field, fieldsOf, put, type Shape, shape, type TextField } from "./shape.js"
import * as Values from "./values.js"

const extensions = <A extends Holder>(): ExtensionsField<A> => ({
  kind: "extensions",
  tag: "extensions",
  key: "extensions",
  only: "1.1",
  get: (holder) => holder.extensions,
  set: (draft: Holder, list) => put(draft, "extensions", list)
})

/** The shape of an element that has no attributes, and so starts as `{}`. */
const plain = <A>(empty: () => A, fields: ReadonlyArray<Field<A>>): Shape<A> =>
  shape({
    attributeNames: [],
    fields,
    make: empty
  })

type Unplaced = { -readonly [K in "lat" | "lon"]?: Waypoint[K] | undefined }

const isPlaced = (draft: Unplaced): draft is Waypoint => draft.lat !== undefined && draft.lon !== undefined

const ofPoint = fieldsOf<Waypoint>()

/** `<wpt>`, `<rtept>` and `<trkpt>`. Only a track point of GPX 1.0 may have `course` and `speed`. */
export const point: Shape<Waypoint> = shape<Waypoint>({
  attributeNames: ["lat", "lon"],
  fields: [
    ofPoint.text("ele", Values.decimal),
    ofPoint.text("time", Values.time),
    ofPoint.text("course", Values.course, "1.0"),
    ofPoint.text("speed", Values.decimal, "1.0"),
    ofPoint.text("magvar", Values.variation),
    ofPoint.text("geoidheight", Values.decimal),
    ofPoint.text("name", Values.text),
    ofPoint.text("cmt", Values.text),
    ofPoint.text("desc", Values.text),
    ofPoint.text("src", Values.text),
    ...linkFields<Waypoint>(),
    ofPoint.text("sym", Values.text),
    ofPoint.text("type", Values.text),
    ofPoint.text("fix", Values.fix),
    ofPoint.text("sat", Values.count),
    ofPoint.text("hdop", Values.decimal),
    ofPoint.text("vdop", Values.decimal),
    ofPoint.text("pdop", Values.decimal),
    ofPoint.text("ageofdgpsdata", Values.decimal),
    ofPoint.text("dgpsid", Values.station),
    extensions()
  ],
  make: (attributes, reading) => {
    // An empty literal has room in itself for four fields, so `ele` and `time` need no second allocation.
    const draft: Unplaced = {}
    draft.lat = reading.attribute(Values.latitude, attributes[0], "lat")
    if (draft.lat !== undefined) draft.lon = reading.attribute(Values.longitude, attributes[1], "lon")
    return isPlaced(draft) ? draft : undefined
  }
})

const ofHeader = fieldsOf<Header>()

/** `<rte>` and `<trk>`, up to their points or segments. */
export const header: Shape<Header> = plain<Header>(
  () => ({}),
  [
    ofHeader.text("name", Values.text),
    ofHeader.text("cmt", Values.text),
    ofHeader.text("desc", Values.text),
    ofHeader.text("src", Values.text),
    ...linkFields<Header>(),
    ofHeader.text("number", Values.count),
    ofHeader.text("type", Values.text, "1.1"),
    extensions()
  ]
)

const splitAddress = (address: string): Email => {
  const at = address.lastIndexOf("@")
  return at === -1 ? { id: address, domain: "" } : { id: address.slice(0, at), domain: address.slice(at + 1) }
}

/** An address as GPX 1.0 writes it. */
export const addressOf = ({ domain, id }: Email): string => (domain === "" ? id : `${id}@${domain}`)

/** Whether GPX 1.0's schema takes this address. It allows no digits and no hyphens. */
export const fitsGpx10 = (address: string): boolean =>
  address.length < 1000 && /^[\p{L}_]+(\.[\p{L}_]+)*@[\p{L}_]+(\.[\p{L}_]+)+$/u.test(address)

const address = Values.simpleType<Email>({
  expected: "an address of letters, as GPX 1.0 demands",
  parse: (text) => (fitsGpx10(text) ? splitAddress(text) : undefined),
  repair: (text) => (text.trim() === "" ? undefined : splitAddress(text.trim())),
  print: addressOf
})

const email: Shape<Email> = shape<Email>({
  attributeNames: ["id", "domain"],
  fields: [],
  make: ([id, domain], reading) => ({
    id: reading.attribute(Values.text, id, "id") ?? "",
    domain: reading.attribute(Values.text, domain, "domain") ?? ""
  }),
  writeAttributes: ({ domain, id }, writing) => {
    writing.attribute("id", Values.text, id)
    writing.attribute("domain", Values.text, domain)
  },
  readText: (draft, text) => {
    const isFree = addressOf(draft) === ""
    if (isFree) Object.assign(draft, splitAddress(text))
    return isFree
  }
})

/** Takes loose text as the value of a field that has none yet. */
const textInto =
  <K extends string>(key: K) =>
  (draft: Partial<Record<K, string | undefined>>, text: string): boolean => {
    const isFree = (draft[key] ?? "") === ""
    if (isFree) draft[key] = text
    return isFree
  }

const ofPerson = fieldsOf<Person>()

const person: Shape<Person> = shape<Person>({
  ...plain<Person>(
    () => ({}),
    [
      ofPerson.text("name", Values.text, "1.1"),
      ofPerson.record("email", email, "1.1"),
      ofPerson.record("link", link, "1.1")
    ]
  ),
  readText: textInto("name"),
  textIn10: ({ name }) => name
})

const ofCopyright = fieldsOf<Copyright>()

const copyright: Shape<Copyright> = shape<Copyright>({
  attributeNames: ["author"],
  fields: [ofCopyright.text("year", Values.year), ofCopyright.text("license", Values.uri)],
  make: ([author], reading) => ({ author: reading.attribute(Values.text, author, "author") ?? "" }),
  writeAttributes: ({ author }, writing) => writing.attribute("author", Values.text, author),
  readText: textInto("author")
})

const bounds: Shape<Bounds> = shape<Bounds>({
  attributeNames: ["minlat", "minlon", "maxlat", "maxlon"],
  fields: [],
  make: ([south, west, north, east], reading) => {
    const minlat = reading.attribute(Values.latitude, south, "minlat")
    const minlon = reading.attribute(Values.longitude, west, "minlon")
    const maxlat = reading.attribute(Values.latitude, north, "maxlat")
    const maxlon = reading.attribute(Values.eastEdge, east, "maxlon")
    if (minlat === undefined || minlon === undefined || maxlat === undefined || maxlon === undefined) return undefined
    return { minlat, minlon, maxlat, maxlon }
  },
  writeAttributes: (box, writing) => {
    writing.attribute("minlat", Values.latitude, box.minlat)
    writing.attribute("minlon", Values.longitude, box.minlon)
    writing.attribute("maxlat", Values.latitude, box.maxlat)
    writing.attribute("maxlon", Values.eastEdge, box.maxlon)
  }
})

const ofMetadata = fieldsOf<Metadata>()

/** GPX 1.0 has the author's address beside the author. */
const authorEmail: TextField<Metadata> = {
  kind: "text",
  tag: "email",
  key: "author",
  only: "1.0",
  read: (draft, text, reading) => {
    const email = reading.value(address, text, "email")
    if (email !== undefined) put(draft, "author", { ...draft.author, email })
  },
  write: ({ author }, writing) => author?.email && writing.text("email", address, author.email)
}

/** `<metadata>`, whose fields GPX 1.0 has directly in the root. */
export const metadata: Shape<Metadata> = plain<Metadata>(
  () => ({}),
  [
    ofMetadata.text("name", Values.text),
    ofMetadata.text("desc", Values.text),
    {
      ...ofMetadata.record("author", person),
      open: (start) => start(person, (draft, author) => put(draft, "author", { ...draft.author, ...author }))
    },
    authorEmail,
    ofMetadata.record("copyright", copyright, "1.1"),
    ...linkFields<Metadata>(),
    ofMetadata.text("time", Values.time),
    ofMetadata.text("keywords", Values.text),
    ofMetadata.record("bounds", bounds),
    extensions()
  ]
)
