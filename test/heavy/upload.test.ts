// No body takes a process with `Parser.uploadLimits` past a heap of 512 MB. The benchmark times the same bodies.
import { execFile } from "node:child_process"
import { join } from "node:path"
import { promisify } from "node:util"
import { expect, it } from "vitest"
import { honest, hostile } from "../bench/bodies.mjs"
import { root } from "../support/index.js"

const outcomes = [
  ...Object.keys(honest).map((name) => [name, 100_000]),
  ...Object.entries(hostile).map(([name, [outcome]]) => [name, outcome])
]

const FLAGS = ["--max-old-space-size=512", "--expose-gc", join(root, "test/bench/upload.mjs")]
const formats = [...new Set(outcomes.map(([name]) => /\w+/.exec(name)[0]))]

it.each(formats)("reads or refuses each body of %s", { timeout: 300_000 }, async (format) => {
  const expected = outcomes.filter(([name]) => name.startsWith(format))
  const { stdout } = await promisify(execFile)(process.execPath, [...FLAGS, ...expected.map(([name]) => name)])
  const results = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
  expect(results.map(({ name, outcome }) => [name, outcome])).toEqual(expected)
})
