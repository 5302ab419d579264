// Runs the tables of command lines in fixtures/jobs. Their inputs and right results are model-labelled.
import { cpSync, readdirSync } from "node:fs"
import { dirname } from "node:path"
import { describe, expect, it } from "vitest"
import { fixture, fixturePath, tempFolder } from "../support/index.js"
import { shell } from "../support/project.js"

const pattern = (source, flags) =>
  new RegExp(source.replace("(?i)", "").replace(/\$$/, "\\n?$"), source.startsWith("(?i)") ? "is" : flags)

const tables = readdirSync(fixturePath("jobs"), { recursive: true }).filter((name) =>
  /^\w+\.json$|\/jobs\.json$/.test(name)
)

describe.each(tables)("%s", (table) => {
  it.each(Object.entries(JSON.parse(fixture(`jobs/${table}`).toString())))("%s", (_, job) => {
    const cwd = tempFolder()
    cpSync(dirname(fixturePath(`jobs/${table}`)), cwd, { recursive: true })
    const { status, stderr, stdout } = shell(cwd, `gpx() { effect-gpx "$@"; }; ${job.run}`)
    expect(status, stderr).toBe(job.exit ?? 0)
    for (const [path, wanted] of Object.entries(job.json ?? {})) {
      const found = path.split(".").reduce((it, key) => it?.[key], JSON.parse(stdout.trim().split("\n").at(-1))) ?? null
      if (Array.isArray(wanted))
        expect(found, path).toSatisfy((it) => it !== null && it >= wanted[0] && it <= wanted[1])
      else expect(found, path).toEqual(wanted)
    }
    for (const source of job.out ?? []) expect(stdout).toMatch(pattern(source, "s"))
    for (const source of job.notOut ?? []) expect(stdout).not.toMatch(pattern(source, "s"))
    for (const source of job.err ?? []) expect(stderr).toMatch(pattern(source, "is"))
    for (const source of job.notErr ?? []) expect(stderr).not.toMatch(pattern(source, "is"))
  })
})
