// No body takes a process with `Parser.uploadLimits` past a heap of 512 MB. The benchmark times the same bodies.
import { spawnSync } from "node:child_process"
import { join } from "node:path"
import { expect, it } from "vitest"
import { honest, hostile } from "../bench/bodies.mjs"
import { root } from "../support/index.js"

const outcomes = [
  ...Object.keys(honest).map((name) => [name, 100_000]),
  ...Object.entries(hostile).map(([name, [outcome]]) => [name, outcome])
]

const capped = (script, ...args) => {
  const flags = ["--max-old-space-size=512", "--expose-gc", join(root, script), ...args]
  const { status, stderr, stdout } = spawnSync(process.execPath, flags, { encoding: "utf8", maxBuffer: 1e8 })
  expect(status, `${stdout}${stderr}`).toBe(0)
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
}

it.each([...new Set(outcomes.map(([name]) => /\w+/.exec(name)[0]))])("reads or refuses each body of %s", (format) => {
  const expected = outcomes.filter(([name]) => name.startsWith(format))
  const results = capped("test/bench/upload.mjs", ...expected.map(([name]) => name))
  expect(results.map(({ name, outcome }) => [name, outcome])).toEqual(expected)
})
