// Documents in the form that the reader gives: no empty lists, no undefined fields, and texts joined.
import { Arbitrary, FastCheck as fc } from "effect"
import { Bounds, Extension, Waypoint } from "effect-gpx"

const piece = fc.oneof(
  fc.constantFrom("<", "&", "]]>", '"', "'", "\r", "\r\n", "\t", "\n", " ", "&amp;", "<!--"),
  fc.fullUnicode()
)
export const text = fc
  .array(piece, { maxLength: 6 })
  .map((all) => all.join("").replace(/[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/g, ""))

const some = (fields, required = []) => fc.record(fields, { requiredKeys: required })
const list = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 })
const local = fc.constantFrom("a", "b", "é", "__proto__", "name", "trkpt")

// The same prefixes stand for different namespaces here and there.
const name = fc.record({
  namespace: fc.constantFrom("urn:a", "urn:b?x=1&y"),
  prefix: fc.constantFrom("", "p", "q"),
  name: local
})
const attribute = fc
  .tuple(fc.constantFrom({ namespace: "", prefix: "" }, { namespace: "urn:r", prefix: "r" }), local, text)
  .map(([space, name, value]) => ({ ...space, name, value }))
const attributes = fc.uniqueArray(attribute, { maxLength: 2, selector: (it) => it.prefix + it.name })

const element = (depth) => {
  const words = text.map((it) => `${it}x`)
  const nodes = depth === 0 ? fc.tuple(text) : fc.oneof(fc.tuple(text), list(fc.oneof(element(depth - 1), words)))
  return fc.tuple(name, nodes, attributes).map((parts) => Extension.unsafeMixed(...parts))
}

const extensions = list(element(2), 1)
const href = fc.constantFrom("https://example.org/?a=1&b=é", "photo 1.jpg", "mailto:a@example.org")

export const document = (version) => {
  const only11 = (fields) => (version === "1.1" ? fields : {})
  const link = some({ href, text, ...only11({ type: text }) }, ["href"])
  const links = version === "1.1" ? list(link, 1) : fc.tuple(link)
  const described = { name: text, cmt: text, desc: text, src: text, links, extensions }
  const point = (hasMotion) =>
    fc
      .tuple(Arbitrary.make(Waypoint.Waypoint), some({ ...described, sym: text, type: text }))
      .map(([generated, own]) => {
        const dropped = ["links", "extensions", ...(hasMotion ? [] : ["speed", "course"])]
        const kept = Object.entries(generated).filter(([key, value]) => value !== undefined && !dropped.includes(key))
        return { ...Object.fromEntries(kept), ...own }
      })
  const header = { ...described, number: fc.nat(), ...only11({ type: text }) }
  const email =
    version === "1.1" ? fc.record({ id: text, domain: text }) : fc.constant({ id: "a.b", domain: "example.org" })
  const metadata = some(
    {
      name: text,
      desc: text,
      author: some({ name: text.map((it) => `${it}x`), email, ...only11({ link }) }, ["name"]),
      links,
      keywords: text,
      bounds: Arbitrary.make(Bounds.Bounds),
      ...only11({
        extensions,
        copyright: some({ author: text, year: fc.integer({ min: 1, max: 9999 }), license: href }, ["author"])
      })
    },
    ["name"]
  )
  const segment = some({ points: list(point(version === "1.0")), ...only11({ extensions }) }, ["points"])
  return some(
    {
      version: fc.constant(version),
      creator: text.map((it) => `${it}x`),
      metadata,
      waypoints: list(point(false)),
      routes: list(some({ ...header, points: list(point(false)) }, ["points"])),
      tracks: list(some({ ...header, segments: list(segment) }, ["segments"])),
      extensions
    },
    ["version", "creator", "waypoints", "routes", "tracks"]
  )
}
