import { gzipSync } from "node:zlib"
import { describe, expect, it } from "vitest"
import { gpx, read, readError, trk, trkpt, wpt } from "../support/index.js"

const declaration = (encoding) => (encoding ? `<?xml version="1.0" encoding="${encoding}"?>` : "")
const named = (encoding, name) => declaration(encoding) + gpx(wpt(`<name>${name}</name>`))
const raw = (encoding, hex) => Buffer.from(named(encoding, Buffer.from(hex, "hex").latin1Slice()), "latin1")
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (it) => it.codePointAt(0)).buffer)
const WIDE = "é山🚲"

it.each([
  ["UTF-16LE with no mark", Buffer.from(named("UTF-16", WIDE), "utf16le"), WIDE, []],
  ["UTF-16BE", Buffer.from(`\uFEFF${named("UTF-16", WIDE)}`, "utf16le").swap16(), WIDE, []],
  ["UTF-32LE", utf32(`\uFEFF${named("UTF-32", WIDE)}`), WIDE, []],
  ["UTF-32BE", utf32(`\uFEFF${named("", WIDE)}`).swap32(), WIDE, []],
  ["cp932", raw("cp932", "8e5293b98740"), "山道①", []],
  ["Shift_JIS with a trail byte that is ASCII", raw("Shift_JIS", "955c"), "表", []],
  ["cp949 with the syllables that EUC-KR lacks", raw("cp949", "b0a18c638141c652a2e6"), "가똠갂힣€", []],
  ["GB2312", raw("gb2312", "c9bdb5c0"), "山道", []],
  ["Big5", raw("cp950", "a473"), "山", []],
  ["ISO-2022-JP", raw("ISO-2022-JP", "1b24423b331b2842"), "山", []],
  ["cp1251", raw("cp1251", "c3eef0e0"), "Гора", []],
  ["ISO-8859-2", raw("ISO8859_2", "bf"), "ż", []],
  ["Windows-1252", raw("windows-1252", "80969299"), "€–’™", []],
  ["an unknown encoding that only ASCII is used of", raw("cp437", "41"), "A", []],
  ["UTF-8 declared as Latin-1", named("ISO-8859-1", "Mühle"), "Mühle", ["encoding-mismatch"]],
  ["UTF-8 declared as Shift_JIS", named("Shift_JIS", "山道"), "山道", ["encoding-mismatch"]],
  ["UTF-8 declared as ASCII", named("US-ASCII", "é"), "é", ["encoding-mismatch"]],
  ["UTF-8 declared as UTF-16", named("utf-16", WIDE), WIDE, ["encoding-mismatch"]],
  ["UTF-16 declared as UTF-8", Buffer.from(`\uFEFF${named("UTF-8", WIDE)}`, "utf16le"), WIDE, ["encoding-mismatch"]],
  ["stray bytes among UTF-8", raw("UTF-8", "c3a980e2"), "é€â", ["invalid-bytes", "invalid-bytes"]],
  ["bytes that a code page lacks", raw("shift_jis", "41fd42"), "A\uFFFDB", ["invalid-bytes"]],
  ["gzip", gzipSync(named("UTF-8", WIDE)), WIDE, []],
  [
    "gzip in two members",
    Buffer.concat([gzipSync(named("", WIDE).slice(0, 50)), gzipSync(named("", WIDE).slice(50))]),
    WIDE,
    []
  ],
  ["gzip with padding", Buffer.concat([gzipSync(named("", WIDE)), Buffer.alloc(9)]), WIDE, ["outside-root"]]
])("reads %s", (_, bytes, name, codes) => {
  for (const size of [1, 5, Infinity]) {
    const result = read(bytes, {}, size)
    expect([result.doc.waypoints[0].name, result.codes]).toEqual([name, codes])
  }
})

it("names an encoding that it cannot decode", () => {
  expect(readError(raw("cp437", "82"))).toMatchObject({ _tag: "InvalidXml", message: expect.stringContaining("cp437") })
})

it("unpacks gzip of every length around a step, in one member or two", () => {
  for (let length = 1880; length < 1960; length++) {
    const stored = gzipSync(named("", "a".repeat(length)), { level: 0 })
    expect(read(stored).codes).toEqual([])
    expect(read(Buffer.concat([stored, stored])).codes).toEqual(["multiple-documents"])
  }
})

describe("damaged gzip", () => {
  const packed = gzipSync(gpx(trk(Array.from({ length: 500 }, (_, i) => trkpt(i / 7)).join(""))))

  it("fails when cut short, and gives its points in recover mode", () => {
    expect(readError(packed.subarray(0, -3)).message).toMatch(/gzip/)
    const cut = packed.subarray(0, packed.length / 2)
    expect(readError(cut).message).toMatch(/gzip.*Recover mode/)
    expect(read(cut, { mode: "recover" }).doc.tracks[0].segments[0].points.length).toBeGreaterThan(100)
  })

  it("fails on a wrong checksum", () => {
    const wrong = Buffer.from(packed)
    wrong[wrong.length - 6] ^= 1
    expect(readError(wrong).message).toMatch(/gzip data is damaged/)
    expect(readError(Buffer.concat([wrong, packed])).message).toMatch(/gzip data is damaged/)
  })
})
