// Holds the manual and the doc comments to the built package: their programs and commands are run.
import * as Library from "effect-gpx"
import { spawnSync } from "node:child_process"
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { expect, it } from "vitest"
import { SAMPLES } from "./support/imports.js"
import { cli, root } from "./support/index.js"
import { compile, expectSuccess, project, shell } from "./support/project.js"

const text = (name) => readFileSync(join(root, name), "utf8")
const manifest = JSON.parse(text("package.json"))
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((it) => it.endsWith(".md"))
    .map((it) => `docs/${it}`)
]
const sources = readdirSync(join(root, "src"), { recursive: true }).filter((it) => it.endsWith(".ts"))
const comments = sources.map((name) => text(`src/${name}`).replace(/^ \* ?/gm, ""))
const blocks = [...pages.map(text), ...comments].flatMap((page) =>
  Array.from(page.matchAll(/^```(.*)\n([^]*?)^```$/gm), ([, kind, code]) => ({ kind, code }))
)
const blocksOf = (kind) => blocks.filter((block) => block.kind.startsWith(kind))

it("has only blocks of the kinds that are checked", () => {
  expect(new Set(blocks.map(({ kind }) => kind))).toEqual(new Set(["ts", "ts browser", "ts effect4", "sh", "console"]))
})

it("compiles every program, runs those for Node, and prints what their comments say", () => {
  const cwd = project()
  const programs = blocksOf("ts")
    .filter(({ kind }) => kind !== "ts effect4")
    .map((block, i) => ({ ...block, name: `block${i}` }))
  for (const { code, name } of programs) writeFileSync(join(cwd, `${name}.mts`), code)
  expectSuccess(
    compile(
      cwd,
      programs.map(({ name }) => `${name}.mts`)
    )
  )

  const runnable = programs.filter(({ kind }) => kind === "ts")
  writeFileSync(join(cwd, "all.mjs"), runnable.map(({ name }) => `await import("./${name}.mjs")`).join("\n"))
  const result = spawnSync(process.execPath, ["all.mjs"], { cwd, encoding: "utf8" })
  expectSuccess(result)
  const promised = runnable.flatMap(({ code }) => Array.from(code.matchAll(/\/\/ => (.*)/g), ([, line]) => line))
  expect(result.stdout.trimEnd().split("\n")).toEqual(promised)
})

it("runs every command, and names only scripts that exist", () => {
  const cwd = project()
  writeFileSync(join(cwd, "watch.fit"), SAMPLES.fit)
  const run = (line) => shell(cwd, line)
  for (const line of blocksOf("sh").flatMap(({ code }) => code.trim().split("\n"))) {
    // The lines that start with npm are run by .ci/run, or by the tests of the examples.
    if (!/^(npm|pnpm|bun) /.test(line)) expectSuccess(run(line))
    for (const [, script] of line.matchAll(/npm run (\S+)/g)) expect(manifest.scripts).toHaveProperty([script])
  }
  for (const { code } of blocksOf("console")) {
    const [command, ...output] = code.split("\n")
    expect(run(command.slice(2)).stdout).toBe(output.join("\n"))
  }
})

it("links to files that exist, and names functions that exist", () => {
  for (const page of pages) {
    for (const [, path] of text(page).matchAll(/\]\((?!http)([^)#]+)/g))
      expect(existsSync(join(root, dirname(page), path)), path).toBe(true)
    // The table of other libraries' calls has ours in its last column.
    const ours = page.endsWith("migrating.md") ? text(page).replace(/^\|.*\|(?=[^|]*\|$)/gm, "") : text(page)
    for (const [, module, name] of ours.matchAll(/`([A-Z]\w+)\.(\w+)/g)) {
      if (module in Library && !/^(ts|Options|Encoded)$/.test(name)) expect(Library[module], page).toHaveProperty(name)
    }
  }
})

it("has an example in the doc comments of each module that has functions", () => {
  const examples = comments.flatMap((source) => source.match(/^```[^]*?^```$/gm) ?? []).join()
  for (const [module, members] of Object.entries(Library)) {
    const names = Object.keys(members).filter((name) => /^[a-z]/.test(name))
    if (names.length > 0) expect(examples).toMatch(new RegExp(`\\b${module}\\.[a-z]`))
  }
})

it("lists every code, every limit and every flag", () => {
  const manual = text("docs/untidy-files.md")
  for (const word of [...Library.Issue.codes, ...Object.keys(Library.Parser.defaultLimits)])
    expect(manual).toMatch(new RegExp(`^\\| \`${word}\``, "m"))
  for (const [, command] of cli(["--help"]).stdout.matchAll(/^ {2}(\w+) {2}/gm)) {
    for (const [flag] of cli([command, "--help"]).stdout.matchAll(/--[a-z-]+/g))
      expect(text("docs/command-line.md")).toContain(flag)
  }
})

it("exports each module as a subpath", () => {
  const modules = Array.from(text("src/index.ts").matchAll(/as (\w+) from "\.\/(.*)"/g), ([, name, path]) => [
    `./${name}`,
    `./dist/${path}`
  ])
  expect(
    Object.entries(manifest.exports)
      .filter(([name]) => /^\.\/[A-Z]/.test(name))
      .sort()
  ).toEqual(modules.sort())
})
