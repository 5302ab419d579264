import { Effect } from "effect"
import { Parser, Tokenizer } from "effect-gpx"
import { expect, it } from "vitest"
import { chunked, fixture, fixtureNames, gpx, read, readError, wpt } from "../support/index.js"
import { saxes } from "../support/saxes.js"

const named = (name) => gpx(wpt(`<name>${name}</name>`))
const ok = named("a")

it.each([
  ["a bare ampersand before a tag", named("R&D &"), "R&D &", ["unescaped-markup", "unescaped-markup"]],
  ["a bare <", named("a < b <3"), "a < b <3", ["unescaped-markup", "unescaped-markup"]],
  ["a bare ]]>", named("a]]>b"), "a]]>b", ["unescaped-markup"]],
  ["HTML entities", named("&eacute;&nbsp;"), "é\u00A0", ["unknown-entity", "unknown-entity"]],
  ["an entity named like a property of objects", named("&constructor;"), "&constructor;", ["unknown-entity"]],
  ["a surrogate pair as two references", named("&#55357;&#56832;"), "😀", ["malformed-markup"]],
  ["control characters", named("a\x01&#0;<![CDATA[\x02b]]>"), "ab", Array(3).fill("invalid-character")],
  ["markup in a comment and in CDATA", named("a<!-- & < --><![CDATA[ & <!-- ]]><?pi & ?>"), "a & <!-- ", []],
  ["line ends of every kind", named("a\r\nb\rc&#13;"), "a\nb\nc\r", []],
  ["two dashes in a comment", named("a<!-- -- --->"), "a", ["malformed-markup"]],
  ["unescaped HTML", named('a <b class="x">b<br/></b>'), 'a <b class="x">b<br/></b>', ["unescaped-markup"]],
  ["a declared entity", `<!DOCTYPE gpx [<!-- ' --><!ENTITY a "x>"><!ENTITY b '&a;&#121;'>]>${named("&b;")}`, "x>y", []],
  ["an external entity", `<!DOCTYPE gpx [<!ENTITY a SYSTEM "other.txt">]>${named("&a;")}`, "&a;", ["unknown-entity"]],
  [
    "a server's warning first",
    `<br /><b>Notice</b>: x<?xml version="1.0"?>${ok}`,
    "a",
    ["outside-root", "malformed-markup"]
  ],
  ["junk after the root", `${ok}\0\0</gpx><p>&`, "a", ["outside-root"]],
  ["a comment after the root", `${ok}\n<!-- <gpx> -->`, "a", []],
  ["a repeated attribute", ok.replace('lon="2"', 'lon="2" lat="9"'), "a", ["duplicate-attribute"]],
  ["an unquoted attribute", ok.replace('lat="1"', "lat=1"), "a", ["malformed-markup"]],
  ["a bare < in an attribute", ok.replace('"t"', '"<t>"'), "a", ["unescaped-markup"]],
  ["legal markup in an attribute", ok.replace('"t"', '"&lt;]]>"'), "a", []]
])("reads %s", (_, xml, name, codes) => {
  for (const size of [1, Infinity]) {
    const result = read(xml, {}, size)
    expect([result.doc.waypoints[0], result.codes]).toEqual([{ lat: 1, lon: 2, name }, codes])
  }
  if (codes.length > 0) expect(readError(xml, { mode: "strict" }).line).toBe(1)
})

it("counts lines and columns in the source, past what it mended", () => {
  const xml = `<!--\r\n-->${gpx(`\r\n<wpt lat="1" lon="2"><!-- a\n b --><name>&eacute; & </name><sat>x</sat></wpt>`)}`
  expect(read(xml).warnings.map(({ column, line }) => `${line}:${column}`)).toEqual(["4:13", "4:22", "4:36"])
})

it("takes half a surrogate pair out of a string", () => {
  const codes = []
  const doc = Effect.runSync(Parser.parseString(named("a\uD800😀"), { onWarning: ({ code }) => codes.push(code) }))
  expect([doc.waypoints[0].name, codes]).toEqual(["a😀", ["invalid-character"]])
})

it("hands comments to onComment", () => {
  const comments = []
  read(`<!--a-->${named("<!--b-->")}`, { onComment: (text) => comments.push(text) })
  expect(comments).toEqual(["a", "b"])
})

it("reads the same documents with saxes as the tokenizer", () => {
  let runs = 0
  const layer = Tokenizer.layer((handler) => (runs++, saxes(handler)))
  for (const name of fixtureNames) {
    const parse = Parser.parse(chunked(fixture(name), 50), { onWarning() {} }).pipe(
      Effect.catchAll(({ _tag }) => Effect.succeed(_tag))
    )
    expect(Effect.runSync(Effect.provide(parse, layer)), name).toEqual(Effect.runSync(parse))
  }
  expect(runs).toBe(fixtureNames.length)
})
