import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { available, bin, cli, gpx, recording, sample, tempFolder, which, wpt } from "../support/index.js"

const COMMANDS = ["info", "validate", "format", "convert", "edit", "merge", "split", "export", "import", "plot"]
const command = `"${process.execPath}" "${bin}"`
const shell = (line, options = {}) => spawnSync("bash", ["-c", line], { encoding: "utf8", ...options })

it.each(COMMANDS)("%s has short help with an example", (name) => {
  const { status, stdout } = cli([name, "--help"])
  expect([status, stdout.split("\n").length < 36]).toEqual([0, true])
  expect(stdout).toContain(`Example:\n  effect-gpx ${name} `)
})

it("has an overview and a version", () => {
  for (const name of COMMANDS) expect(cli(["--help"]).stdout).toContain(`\n  ${name} `)
  expect(cli(["--version"]).stdout).toMatch(/^\d+\.\d+\.\d+\n$/)
})

it.each([
  ["", "Name a command"],
  ["inof a", "Did you mean info?"],
  ["info a --jsn", "Did you mean --json?"],
  ["info", "FILE is missing"],
  ["info a --json=1", "takes no value"],
  ["info a --mode", "needs a value"],
  ["info a --units si", "one of metric, imperial, nautical"],
  ["info a --limits deep=1", "NAME is one of depth, attributes"],
  ["info a --limits depth=-1", "NAME=N or NAME=none"],
  ["format a b c", "one argument too many"],
  ["convert a b --sort-time --sort-name", "cannot be used together"],
  ["edit a b --simplify 5parsec", "a length"],
  ["edit a b", "Name an edit"],
  ["export a b.tcx", "--format"]
])("%j is a usage error, told in one line", (line, message) => {
  const { status, stderr, stdout } = cli(line.split(" ").filter(Boolean))
  expect([status, stdout, stderr.split("\n").length]).toEqual([2, "", 2])
  expect(stderr).toContain(message)
})

it.each(["info -", "validate -", "format - -", "export - - --format csv", "plot - -", "edit - - --reverse"])(
  "%s names the flag that raises a limit, and obeys it",
  (line) => {
    const input = gpx(wpt(`<extensions><a xmlns="urn:a">${"<b>".repeat(70)}${"</b>".repeat(70)}</a></extensions>`))
    const { status, stderr, stdout } = cli(line.split(" "), { input })
    expect(status).toBe(1)
    expect(stdout + stderr).toContain("add --limits depth=N")
    expect(cli([...line.split(" "), "--limits", "depth=80,textLength=none"], { input }).status).toBe(0)
  }
)

it("ends quietly on a closed pipe", () => {
  const result = shell(`set -o pipefail; ${command} export - - --format csv | head -c 4`, {
    input: recording("plain", 9000)
  })
  expect(result).toMatchObject({ status: 0, stdout: "kind", stderr: "" })
})

it("reads and writes pipes that have names", () => {
  const { stdout } = shell(`${command} format <(cat "${sample}") /dev/stdout | ${command} info --json /dev/stdin`)
  expect(JSON.parse(stdout).trackPoints).toBe(421)
})

it("leaves the old file whole, and no litter, when the system refuses more bytes", () => {
  const cwd = tempFolder()
  writeFileSync(join(cwd, "out.gpx"), "old")
  const { status, stderr } = shell(`trap "" XFSZ; ulimit -f 8; ${command} format "${sample}" out.gpx`, { cwd })
  expect([status, stderr]).toEqual([1, "effect-gpx: Cannot write out.gpx: file too large\n"])
  expect([readdirSync(cwd), readFileSync(join(cwd, "out.gpx"), "utf8")]).toEqual([["out.gpx"], "old"])
})

it("cleans up on an interrupt", async () => {
  const cwd = tempFolder()
  const child = spawn(process.execPath, [bin, "export", "-", "out.csv"], { cwd })
  child.stdin.write(gpx(wpt()).slice(0, -6))
  await expect.poll(() => readdirSync(cwd), { timeout: 60_000 }).toHaveLength(1)
  child.kill("SIGINT")
  expect([(await once(child, "exit"))[0], readdirSync(cwd)]).toEqual([130, []])
})

it("streams in a heap far smaller than the document, in order or not", () => {
  const cwd = tempFolder()
  const source = recording("activity", 200_000)
  writeFileSync(join(cwd, "in.gpx"), Buffer.concat([source.subarray(0, -7), Buffer.from(`${wpt()}</gpx>`)]))
  const small = (args) => cli(args, { cwd, env: { NODE_OPTIONS: "--max-old-space-size=48 --max-semi-space-size=4" } })
  expect(small(["format", "in.gpx", "out.gpx"]).status).toBe(0)
  expect(JSON.parse(small(["info", "--json", "out.gpx"]).stdout)).toMatchObject({
    waypoints: 1,
    trackPoints: 200_000,
    warnings: []
  })
})

describe.runIf(available("util-linux's script", process.platform === "linux" && which("script") !== undefined))(
  "on a terminal",
  () => {
    const onTerminal = (line, env = {}) =>
      spawnSync("script", ["-qec", line, "/dev/null"], {
        encoding: "utf8",
        env: { ...process.env, TERM: "xterm", NO_COLOR: "", ...env }
      }).stdout

    it("colours, unless NO_COLOR is set", () => {
      expect(onTerminal(`${command} validate "${sample}"`)).toContain("\x1B[32mvalid")
      // On a busy machine it shows progress, and erasing that line is no colour.
      const plain = onTerminal(`${command} validate "${sample}"`, { NO_COLOR: "1" }).replaceAll("\x1B[K", "")
      expect(plain).not.toContain("\x1B")
    })

    it("tells what an edit changed", () => {
      expect(onTerminal(`${command} edit "${sample}" /dev/null --max-points 50`)).toMatch(
        /423 → 52 points, 25.33 km → 2[\d.]+ km/
      )
    })

    it("shows progress during long work", () => {
      expect(onTerminal(`(sleep 2; cat "${sample}") | ${command} info -`)).toContain("\r0 MB of standard input")
    })

    it("lets no control character from a file through", () => {
      const file = join(tempFolder(), "a\x1B[2J.gpx")
      writeFileSync(file, gpx(wpt("<name>\x9B2J\u202E&#13;x</name><sat>\x9B</sat>")))
      for (const args of ["info -v", "info --json", "validate", "merge", "export --format csv"]) {
        const output = onTerminal(`${command} ${args} "${file}" ${args.startsWith("export") ? "-" : ""}`, {
          NO_COLOR: "1"
        })
        expect(output).toMatch(/\\(u00|x)9b/)
        expect(
          output
            .replaceAll("\r\n", "")
            .replaceAll("\x1B[K", "")
            .replace(/\r\d*%? ?/g, "")
        ).not.toMatch(/[\p{Cc}\u202E]/u)
      }
    })
  }
)
