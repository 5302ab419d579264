import { Effect, Stream } from "effect"
import { Gpx, Parser, Track, Writer } from "effect-gpx"
import { execFileSync, spawnSync } from "node:child_process"
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { onTestFinished } from "vitest"

export const root = fileURLToPath(new URL("../..", import.meta.url))
export const fixturePath = (name) => join(root, "test/fixtures", name)
export const fixture = (name) => readFileSync(fixturePath(name))
export const fixtureNames = readdirSync(fixturePath("."), { recursive: true }).filter(
  (name) => name.endsWith(".gpx") && !name.startsWith("jobs")
)
export const sample = join(root, "examples/ride.gpx")

export const NS = "http://www.topografix.com/GPX/1/1"
export const gpx = (body, attributes = "") => `<gpx version="1.1" creator="t" xmlns="${NS}"${attributes}>${body}</gpx>`
export const gpx10 = (body) => `<gpx version="1.0" creator="t" xmlns="http://www.topografix.com/GPX/1/0">${body}</gpx>`
export const wpt = (body = "") => `<wpt lat="1" lon="2">${body}</wpt>`
export const trkpt = (lat = 1, body = "") => `<trkpt lat="${lat}" lon="2">${body}</trkpt>`
export const trk = (body) => `<trk><trkseg>${body}</trkseg></trk>`

export const chunked = (input, size = Infinity) => {
  const bytes = Buffer.from(input)
  const step = Math.min(size, bytes.length || 1)
  return Stream.fromIterable(
    Array.from({ length: Math.ceil(bytes.length / step) }, (_, i) => bytes.subarray(i * step, (i + 1) * step))
  )
}

/** The document and its warnings. Text is read as UTF-8 bytes. */
export const read = (input, options = {}, size = Infinity) => {
  const warnings = []
  const doc = Effect.runSync(Parser.parse(chunked(input, size), { ...options, onWarning: (it) => warnings.push(it) }))
  return { doc, warnings, codes: warnings.map(({ code }) => code) }
}

export const failure = (effect) => Effect.runSync(Effect.flip(effect))
export const readError = (input, options = {}) => failure(Parser.parse(chunked(input), { onWarning() {}, ...options }))
export const collect = (stream) => [...Effect.runSync(Stream.runCollect(stream))]
export const write = (doc, options = {}) => Effect.runSync(Writer.writeString(doc, { onWarning() {}, ...options }))
export const everything = () => read(fixture("everything-1.1.gpx")).doc

export const T0 = Date.UTC(2021, 2, 4, 10)

/** A point so many thousandths of a degree (111 m) north of 45°, at so many seconds past T0. */
export const at = (north, seconds?, more = {}) => ({
  lat: 45 + north / 1000,
  lon: -30,
  ...(seconds !== undefined && { time: new Date(T0 + seconds * 1000) }),
  ...more
})

/** A document of one track, with a segment for each list. */
export const docOf = (...segments) =>
  Gpx.make({ creator: "t", tracks: [{ segments: segments.flatMap((it) => Track.unsafeFromCoordinates(it).segments) }] })

export const tempFolder = () => {
  const folder = mkdtempSync(join(tmpdir(), "effect-gpx-test-"))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export const recording = (shape, points) =>
  execFileSync(process.execPath, [join(root, "test/bench/make-track.mjs"), shape, String(points)], { maxBuffer: 1e9 })

export const bin = join(root, "dist/cli/launch.cjs")
export const cli = (args, options = {}) =>
  spawnSync(process.execPath, [bin, ...args], { encoding: "utf8", maxBuffer: 1e9, ...options })

/** Whether a tool or a file that some tests need is there. In CI, a missing one is a failure. */
export const available = (what, isThere, isRequired = Boolean(process.env.CI)) => {
  if (!isThere && isRequired) throw new Error(`The tests need ${what}`)
  if (!isThere) process.stderr.write(`Skipped the tests that need ${what}, which this machine lacks.\n`)
  return isThere
}

export const shared = join(root, "../shared")

/** The same for public files, which are not in the repository. A checkout may lack their whole folder, even in CI. */
export const availableInShared = (what, isThere) => available(`${what} in ../shared`, isThere, existsSync(shared))

export const which = (command) =>
  spawnSync("sh", ["-c", `command -v ${command}`], { encoding: "utf8" }).stdout?.trim() || undefined
