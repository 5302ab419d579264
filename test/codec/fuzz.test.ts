// Mutates the fixtures. `npm run fuzz` runs it for longer, and FUZZ_SEED picks other inputs.
import { Effect, Either, Schema, Stream } from "effect"
import { Gpx, GpxError, GpxEvent, Parser, Stats, Validation, Writer } from "effect-gpx"
import { gzipSync } from "node:zlib"
import { expect, it } from "vitest"
import { chunked, collect, fixture, fixtureNames, read, write } from "../support/index.js"
import { checkWellFormed } from "../support/saxes.js"

const RUNS = Number(process.env.FUZZ_RUNS ?? 4000)
const BATCH = 1000

const SPLICES = [
  ...`< > & " ' / : = ]]> <!-- --> <![CDATA[ <? ?> &#0; &#xD800; &#55357;&#56832; &nbsp; &e; % # [ , . - 1e999 NaN 180 360 \0 \r é`.split(
    " "
  ),
  ...[
    "\n",
    " ",
    "<a:b:c/>",
    "<x:y z:w='1'/>",
    "<xmlns:a/>",
    "<xml:a/>",
    "<:a/>",
    "<speed>1</speed>",
    "<course>9</course>",
    "text"
  ],
  ...[
    ' xmlns=""',
    ' xmlns:v=""',
    ' xmlns:xml="u"',
    ' xmlns:x="urn:x"',
    ' xmlns="urn:y"',
    ' a="1" a="2"',
    ' __proto__="1"',
    ' xml:space="preserve"'
  ],
  ...['<!DOCTYPE gpx [<!ENTITY e "&e;x">]>', '<?xml version="1.0" encoding="cp949"?>', "<extensions><a/></extensions>"],
  ...[
    '<trkpt lat="1" lon="2"/>',
    '<rtept lat="1" lon="2"/>',
    '<wpt lat="1" lon="2"/>',
    "<trkseg/>",
    "<trk/>",
    "<rte/>",
    "<gpx/>"
  ],
  ...[
    "<name>n</name>",
    "<metadata><desc/></metadata>",
    "<url>a b</url>",
    "<link/>",
    "<email>a1@b</email>",
    "<author> </author>"
  ]
]

const sources = fixtureNames.map((name) => fixture(name).latin1Slice())

const mutant = (below) => {
  const pick = (list) => list[below(list.length)]
  let text = pick(sources)
  for (let edits = 1 + below(4); edits > 0; edits--) {
    // Most edits are at the edge of a tag, so that many mutants stay readable.
    const anywhere = below(text.length + 1)
    const i = below(3) === 0 ? anywhere : text.indexOf(">", anywhere) + Math.min(1, below(4))
    const element = pick([...pick(sources).matchAll(/<(\w+)[^>]*>.*?<\/\1>/g)])?.[0] ?? ""
    const put = pick([pick(SPLICES), pick(SPLICES), element, String.fromCharCode(below(256)), ""])
    text = text.slice(0, i) + put + text.slice(i + (below(5) === 0 ? below(20) : 0))
  }
  const bytes = Buffer.from(text, "latin1")
  return below(20) === 0 ? gzipSync(bytes).subarray(0, below(2) ? undefined : below(400)) : bytes
}

const check = (bytes, mode, below) => {
  const events = (size) => Parser.events(chunked(bytes, size), { mode })
  const outcome = (size) => collect(Stream.catchAll(events(size), ({ message }) => Stream.make(message)))
  expect(outcome(1 + below(40))).toEqual(outcome(Infinity))
  const result = Effect.runSync(Effect.either(Stream.run(events(Infinity), GpxEvent.toGpx)))
  if (Either.isLeft(result)) return (expect(GpxError.isGpxError(result.left)).toBe(true), false)
  const doc = result.right
  Schema.validateSync(Gpx.Gpx)(doc)
  Schema.validateSync(Stats.Stats)(Stats.ofGpx(doc))
  Validation.validate(doc)
  for (const version of ["1.0", "1.1"]) {
    const xml = write(doc, { version })
    checkWellFormed(xml)
    expect(Gpx.pointCount(read(xml, { mode: "strict" }).doc)).toBe(Gpx.pointCount(doc))
  }
  const streamed = collect(Writer.encode(GpxEvent.inSchemaOrder(events(Infinity)), { onWarning() {} }))
  expect(Buffer.concat(streamed).toString()).toBe(write(doc))
  return true
}

it.each(Array.from({ length: Math.ceil(RUNS / BATCH) }, (_, i) => i))(
  "mutants give a typed error or a valid rewrite (%i)",
  (batch) => {
    let seed = Number(process.env.FUZZ_SEED ?? 1) * 1_000_003 + batch
    const below = (n) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * n)
    let accepted = 0
    for (let run = 0; run < BATCH; run++) {
      const [bytes, mode] = [mutant(below), ["lenient", "recover", "recover", "strict"][below(4)]]
      try {
        accepted += Number(check(bytes, mode, below))
      } catch (error) {
        error.message += `\nIn ${mode} mode, on: ${JSON.stringify(bytes.latin1Slice())}`
        throw error
      }
    }
    expect(accepted).toBeGreaterThan(BATCH / 3)
  }
)
