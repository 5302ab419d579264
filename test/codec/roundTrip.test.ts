import { FastCheck as fc, Schema } from "effect"
import { Gpx } from "effect-gpx"
import { spawnSync } from "node:child_process"
import { describe, expect, it } from "vitest"
import { document } from "../support/arbitraries.js"
import { available, fixture, read, which, write } from "../support/index.js"
import { checkWellFormed } from "../support/saxes.js"

describe.each(["1.0", "1.1"])("GPX %s", (version) => {
  it("generated documents survive, in every indentation and chunking, and satisfy the schema", () => {
    const indents = fc.constantFrom("none", "tab", 0, 1, 2, 4)
    const sizes = fc.oneof(fc.constantFrom(1, Infinity), fc.integer({ min: 2, max: 300 }))
    fc.assert(
      fc.property(document(version), indents, sizes, (doc, indent, size) => {
        const xml = write(doc, { indent, onWarning: (issue) => expect.fail(issue.message) })
        checkWellFormed(xml)
        const back = read(xml, { mode: "strict" }, size).doc
        expect(back).toEqual(doc)
        expect(Schema.is(Gpx.Gpx)(back)).toBe(true)
      }),
      { seed: 2021, numRuns: 150 }
    )
  })

  it("generated documents are valid in the other version, and survive as JSON", () => {
    const json = Schema.parseJson(Gpx.Gpx)
    fc.assert(
      fc.property(document(version), (doc) => {
        const other = read(write(doc, { version: version === "1.0" ? "1.1" : "1.0" }), { mode: "strict" }).doc
        expect(Gpx.pointCount(other)).toBe(Gpx.pointCount(doc))
        expect(Schema.decodeSync(json)(Schema.encodeSync(json)(doc))).toEqual(doc)
      }),
      { seed: 7, numRuns: 100 }
    )
  })

  it("a file with every field is written back byte for byte", () => {
    const source = fixture(`everything-${version}.gpx`).toString()
    expect(write(read(source, { mode: "strict" }).doc)).toBe(source)
  })
})

it("1.0 goes to 1.1 and comes back whole", () => {
  const source = fixture("everything-1.0.gpx").toString()
  const warnings = []
  const newer = write(read(source).doc, { version: "1.1", onWarning: (it) => warnings.push(it) })
  expect(newer).toMatch(/TrackPointExtension\/v2">\s*<gpxtpx:speed>0<\/gpxtpx:speed>\s*<gpxtpx:course>12.5</)
  expect(newer).toContain(
    'schemaLocation="http://www.topografix.com/GPX/1/1 http://www.topografix.com/GPX/1/1/gpx.xsd"'
  )
  expect(write(read(newer, { mode: "strict" }).doc, { version: "1.0", onWarning: (it) => warnings.push(it) })).toBe(
    source
  )
  expect(warnings).toEqual([])
})

it.runIf(available("xmllint", which("xmllint") !== undefined))("indents as xmllint --format does", () => {
  const { doc } = read(fixture("everything-1.1.gpx"))
  const formatted = spawnSync("xmllint", ["--format", "-"], { input: write(doc, { indent: "none" }), encoding: "utf8" })
  // xmllint moves the root's declarations before its attributes, and drops a lone space between two elements.
  const body = (xml) => xml.split("\n").slice(2).join("\n").replace("</v:i> <v:i>", "</v:i><v:i>")
  expect(body(write(doc))).toBe(body(formatted.stdout))
})
