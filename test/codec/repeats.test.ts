// Points that repeat are read by a template. It must give just what the tokenizer and the frames give.
import { Effect, Stream } from "effect"
import { Parser, Tokenizer } from "effect-gpx"
import { SAXParser } from "sax"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { shapes } from "../bench/shapes.mjs"
import { chunked, collect, gpx, gpx10, NS, recording, trk, trkpt, wpt } from "../support/index.js"
import { BATCH, batches, mutant, randomFor } from "../support/mutate.js"

const longWay = Tokenizer.layer((handler, limits) => Tokenizer.sax(handler, limits))

const outcome = (input, options, size?) => Stream.catchAll(Parser.events(chunked(input, size), options), Stream.make)

const expectSame = (input, options = {}, size?) => {
  const both = [outcome(input, options, size), Stream.provideLayer(outcome(input, options, size), longWay)]
  const [short, long] = both.map((events) => collect(events).map((it) => JSON.stringify([it, it.message])))
  expect(short).toEqual(long)
  // The points of a document are made in another way than those of a stream.
  const parse = Effect.merge(Parser.parse(chunked(input, size), { ...options, onWarning() {} }))
  const [quick, slow] = [parse, Effect.provide(parse, longWay)].map((it) => JSON.stringify(Effect.runSync(it)))
  expect(quick).toBe(slow)
}

/** The share of the input that sax gets. */
const shareOfSax = (input, options = {}) => {
  const write = vi.spyOn(SAXParser.prototype, "write").mockClear()
  onTestFinished(() => write.mockRestore())
  collect(outcome(input, options))
  return write.mock.calls.reduce((sum, [text]) => sum + text.length, 0) / input.length
}

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("\n  ")
const time = (i) => `<time>2024-06-01T06:${10 + (i % 50)}:00Z</time>`
const X = ' xmlns:x="urn:x" xmlns:x.y="urn:y"'
const sensors = (inner) => `<ele>1</ele><extensions>\n <x:a>\n  ${inner}\n </x:a>\n</extensions>`

const styles = {
  "fields that come and go": (n) =>
    gpx(trk(times(n, (i) => trkpt(i % 9, `<ele>${i}</ele>${i % 5 === 4 ? "" : time(i)}`)))),
  "sensors that come and go": (n) =>
    gpx(trk(times(n, (i) => trkpt(1, sensors(`<x:b>${i}</x:b>${i % 3 === 2 ? "" : "<x.y:c> é </x.y:c>"}`)))), X),
  "waypoints with names": (n) => gpx(times(n, (i) => wpt(`<name>P ${i} > "q"</name><fix>3d</fix><sat>${i}</sat>`))),
  "route points, longitude first": (n) =>
    gpx(`<rte>${times(n, (i) => `<rtept lon="-${i % 99}.5" lat="3"><ele>2</ele></rtept>`)}</rte>`),
  "GPX 1.0 with foreign elements": (n) =>
    gpx10(
      trk(times(n, (i) => trkpt(1, `${time(i)}<course>360</course><url>a${i}</url><urlname/><x:a><x:b>1</x:b></x:a>`)))
    )
      .replace("<gpx ", `<gpx${X} `)
      .replaceAll("<urlname/>", "<urlname>u</urlname>"),
  "a prefix for GPX": (n) =>
    gpx(trk(times(n, (i) => trkpt(1, time(i)))))
      .replace(/<(\/?)/g, "<$1g:")
      .replace(`xmlns="${NS}"`, `xmlns:g="${NS}"`),
  "several segments, with CRLF": (n) =>
    gpx(times(2, () => trk(times(n / 2, (i) => trkpt(1, `\n<ele>${i}</ele>\n`))))).replaceAll("\n", "\r\n"),
  "values that need repairs": (n) =>
    gpx(
      trk(
        times(n, (i) => trkpt(`1,${i}`, `<ele>${i % 7 ? `${i},5` : ""}</ele><time>2024-06-01 06:00</time><sat>x</sat>`))
      )
    ),
  "a time first, and values with line breaks": (n) =>
    gpx(
      times(n, (i) => wpt(`${time(i)}<ele> ${i}</ele><desc>${"a\n".repeat(i % 3)}</desc><sat>${i % 9 || "x"}</sat>`))
    ),
  "links, references and attributes": (n) =>
    gpx(
      times(
        n,
        (i) =>
          `<wpt lat='1' lon="2" n="${i}"><name>${i} &amp; &lt;</name><link href="a${i}"><text>${i}</text></link><odd/><name>b${i}</name></wpt>`
      )
    ),
  "empty wrappers, mixed content and a missing prefix": (n) =>
    gpx(
      trk(
        times(n, (i) =>
          trkpt(
            1,
            `<extensions><x:a/><x:b>t<x:c u:d="${i}" xml:space="preserve"> </x:c></x:b></extensions><extensions> </extensions>`
          )
        )
      ),
      X
    ),
  ...Object.fromEntries(Object.keys(shapes).map((shape) => [shape, (n) => recording(shape, n).toString()]))
}

describe.each(Object.entries(styles))("%s", (_, make) => {
  const input = make(300)

  it.each([{}, { extensions: "skip" }, { validate: true }, { mode: "strict" }])(
    "takes the short way with %o",
    (options) => {
      expect(shareOfSax(input, options)).toBeLessThan(0.1)
      for (const size of [Infinity, 1500]) expectSame(input, options, size)
    }
  )

  it.each([{}, { extensions: "skip" }])("meets the limit on elements at the same place with %o", (options) => {
    for (let documentElements = 200; documentElements < 210; documentElements++) {
      const parse = Effect.flip(
        Parser.parse(chunked(input), { ...options, onWarning() {}, limits: { documentElements } })
      )
      expect(Effect.runSync(parse).message).toBe(Effect.runSync(Effect.provide(parse, longWay)).message)
    }
  })
})

it.each([
  ["a bad number", trkpt(1, sensors("<x:b>1</x:b>").replace(">1<", ">1,5<"))],
  ["a latitude out of range", trkpt(91, sensors("<x:b>1</x:b>"))],
  ["an empty field", trkpt(1, "<ele></ele>")],
  ["empty extensions", trkpt(1, "<extensions>\n</extensions>")],
  ["a wrapper with only white space", trkpt(1, sensors(""))],
  ["white space that is content", trkpt(1, "<extensions><x:a> <x:b>1</x:b></x:a></extensions>")],
  ["a reference", trkpt(1, sensors("<x:b>&lt;</x:b>"))],
  ["a control character", trkpt(1, sensors("<x:b>\x01</x:b>"))],
  ["a name that a pattern's dot would match", trkpt(1, sensors("<xzy:c>1</xzy:c>"))],
  ["a text over the limit", trkpt(1, sensors(`<x:b>${"1".repeat(300)}</x:b>`))],
  ["a prefix bound anew", `<trkpt lat="1" lon="2" xmlns:x="urn:z">${sensors("<x:b>1</x:b>")}</trkpt>`],
  ["points in a comment", `<trkpt lat="1" lon="2"/><!--</trkpt>${trkpt().repeat(3)}-->`],
  ["points in an extension", `<extensions><x:a>${trkpt(1, "<ele>1</ele>").repeat(4)}</x:a></extensions>`],
  ["misplaced points", `</trkseg>${trkpt(1, "<ele>1</ele>").repeat(4)}<trkseg>`],
  ["very long names", trkpt(1, sensors(`<x:${"b".repeat(50_000)}/>`)).repeat(3)]
])("among like points, the long way deals with %s", (_, odd) => {
  const usual = trkpt(1, sensors("<x:b>1</x:b><x.y:c>2</x.y:c>"))
  for (const before of [1, 2, 3, 4]) {
    const input = gpx(trk(usual.repeat(before) + odd + usual.repeat(3)), X)
    for (const textLength of [200, Infinity]) expectSame(input, { limits: { textLength } })
  }
})

it.each([
  ["ele", ["-0", "+1.50", "1 ", "\t1", "1e3", ".", "-", "1".repeat(400), "0.12345678901234567", "&#49;", ""]],
  ["time", ["2024-06-01T06:10:00", "2024-06-01T06:10:00.1234+02:00", "2024-06-01T06:10:00Z ", "2024-06-01", ""]],
  ["lat", ["-0", "90", "90.1", " 1", "1,5", ""]],
  ["lon", ["-180", "180", "190", "x"]]
])("reads every spelling of %s in place as the frames read it", (name, texts) => {
  const point = (values?) => {
    const { ele, lat, lon, time } = { lat: 1, lon: 2, ele: 3, time: "2024-06-01T06:00:00Z", ...values }
    return `<wpt lat="${lat}" lon="${lon}"><ele>${ele}</ele><time>${time}</time></wpt>`
  }
  for (const text of texts) {
    const input = gpx(point().repeat(3) + point({ [name]: text }).repeat(3) + point())
    for (const maxRepeats of [1, 5]) expectSame(input, { maxRepeats })
  }
})

it("warns of each point that is out of order, although its like were in order before", () => {
  const points = wpt("<name>a</name>").repeat(10)
  expectSame(gpx(`${points}<rte/>${points}`))
})

const sources = Object.values(styles).map((make) => Buffer.from(make(8)).latin1Slice())

it.each(batches(2000))("mutants read the same both ways (%i)", (batch) => {
  const below = randomFor(batch)
  for (let run = 0; run < BATCH; run++) {
    const options = {
      mode: "recover",
      maxRepeats: below(3),
      validate: below(3) === 0,
      extensions: below(4) === 0 ? "skip" : "keep"
    }
    expectSame(mutant(sources, below), options, below(2) === 0 ? Infinity : 100 + below(900))
  }
})
