// Installs the tarball for Effect 4 in an empty project, and holds it to the build for Effect 3.
import { execFile, execSync, spawn } from "node:child_process"
import { once } from "node:events"
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { promisify } from "node:util"
import { gzipSync } from "node:zlib"
import { afterAll, beforeAll, expect, it } from "vitest"
import { bundle, evaluateIn, hasBrowser } from "../support/browser.js"
import { SAMPLES } from "../support/imports.js"
import { fixturePath, root, sample } from "../support/index.js"

const cwd = mkdtempSync(join(tmpdir(), "effect-gpx-4-"))
const sh = (command) => execSync(`${command} 2>&1 || (echo FAILED; true)`, { cwd, encoding: "utf8" })
const succeeds = (command) => {
  const output = sh(command)
  expect(output).not.toMatch(/FAILED|ERESOLVE/)
  return output
}
const tsc = `"${root}node_modules/.bin/tsc" --strict --declaration --exactOptionalPropertyTypes --skipLibCheck --module nodenext --target es2022 --types node`
const bundled = (contents) => bundle("", { stdin: { contents, resolveDir: cwd }, tsconfigRaw: {} })

beforeAll(() => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }')
  succeeds(
    `npm install effect@^4.2 @effect/platform-node@^4.2 @effect/sql-sqlite-node@^4.2 @types/node@22 node@24 "${root}effect-gpx-${version}-effect4.tgz"`
  )
  cpSync(sample, join(cwd, "ride.gpx"))
  for (const name of ["probe.mjs", "program.ts"]) cpSync(join(root, "test/effect4", name), join(cwd, name))
}, 300_000)
afterAll(() => rmSync(cwd, { recursive: true, force: true }))

it("installs with one Effect, and brings the command line", () => {
  expect(new Set(succeeds("npm ls --all").match(/ effect@\d/g))).toEqual(new Set([" effect@4"]))
  expect(succeeds("npx effect-gpx info --json ride.gpx")).toContain('"trackPoints":421')
})

it("gives what the build for Effect 3 gives, on every fixture", { timeout: 300_000 }, async () => {
  const folder = join(cwd, "fixtures")
  cpSync(fixturePath("."), folder, { recursive: true })
  for (const [name, content] of Object.entries(SAMPLES)) writeFileSync(join(folder, name), content)
  // A test that blocks for a minute makes the runner give up on its worker.
  const probe = (it) => promisify(execFile)(process.execPath, [join(it, "probe.mjs"), folder], { maxBuffer: 1e9 })
  const outputs = await Promise.all([join(root, "test/effect4"), cwd].map(probe))
  const [three, four] = outputs.map(({ stdout }) => stdout.split("\n"))
  expect([three.length > 500, four.length]).toEqual([true, three.length])
  three.forEach((line, i) => line === four[i] || expect(JSON.parse(four[i])).toEqual(JSON.parse(line)))
})

it("compiles and runs a strict program, and those of its page in the manual", () => {
  const page = readFileSync(join(root, "docs/effect-4.md"), "utf8")
  const [, code] = /^```ts effect4\n([^]*?)^```$/m.exec(page)
  writeFileSync(join(cwd, "first.ts"), code)
  succeeds(`${tsc} program.ts first.ts`)
  expect(succeeds("node first.js").trim()).toBe(/\/\/ => (.*)/.exec(code)[1])
  expect(succeeds("node --test-reporter=tap program.js")).toContain("# pass 5")
})

it("runs the activity service, which keeps what it was sent when it is started again", async () => {
  cpSync(join(root, "examples/effect4/activities.ts"), join(cwd, "activities.ts"))
  const serving = async (work) => {
    // SQLite needs a newer Node than the tests may run on.
    const child = spawn(join(cwd, "node_modules/node/bin/node"), ["activities.ts", "0"], { cwd })
    try {
      let output = ""
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data))
      await expect.poll(() => output, { timeout: 60_000 }).toMatch(/http:\/\/127\.0\.0\.1:\d+/)
      await work(`${/http:\/\/[\d.:]+/.exec(output)[0]}/activities`)
    } finally {
      if (child.kill()) await once(child, "exit")
    }
  }
  const post = (url, content) => {
    const body = new FormData()
    body.set("file", new Blob([content]), "ride.gpx")
    body.set("title", "Saddle'); --")
    return fetch(url, { method: "POST", body })
  }
  await serving(async (url) => {
    const answers = [
      await post(url, readFileSync(sample)),
      await post(url, "<html/>"),
      await fetch(`${url}/9/public.gpx`)
    ]
    expect(answers.map(({ status }) => status)).toEqual([200, 400, 404])
  })
  await serving(async (url) => {
    const points = (await (await fetch(`${url}/1/public.gpx`)).text()).match(/<trkpt /g)
    expect(await (await fetch(url)).json()).toMatchObject([
      { id: 1, title: "Saddle'); --", stats: { trackPoints: points.length } }
    ])
    expect(points.length).toSatisfy((count) => count > 380 && count < 421)
  })
})

it("bundles to at most 115,000 bytes gzipped for parsing and writing", async () => {
  const code = await bundled(`import * as Effect from "effect/Effect"
    import * as Parser from "effect-gpx/Parser"
    import * as Writer from "effect-gpx/Writer"
    export const tidy = (text) => Effect.runPromise(Effect.flatMap(Parser.parseString(text), Writer.writeString))`)
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(115_000)
})

it.runIf(hasBrowser())("keeps files in a browser", async () => {
  const code = await bundled(`import { Effect, FileSystem } from "effect"
    import { Gpx, GpxFile, Parser } from "effect-gpx"
    import { fromBlob, layer } from "effect-gpx/browser"
    globalThis.kept = Effect.gen(function* () {
      const gpx = yield* Parser.parse(fromBlob(new Blob([${JSON.stringify(readFileSync(sample, "utf8"))}])))
      yield* GpxFile.write("a.gpx.gz", gpx)
      yield* GpxFile.writeWithBackup("a.gpx.gz", Gpx.withName(gpx, "New"))
      const [old, now] = [yield* GpxFile.read("a.gpx.gz.bak"), yield* GpxFile.read("a.gpx.gz")]
      const { reason } = yield* Effect.flip(GpxFile.read("none"))
      return [Gpx.equals(old, gpx), now.metadata.name, reason, yield* (yield* FileSystem.FileSystem).readDirectory("/")]
    }).pipe(Effect.provide(layer), Effect.runPromise)`)
  expect(await evaluateIn("Chromium", code, "kept")).toEqual([true, "New", "NotFound", ["a.gpx.gz", "a.gpx.gz.bak"]])
})
