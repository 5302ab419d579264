// Writes the names, typed uses and flags of the built package to test/fixtures/released/COMMIT, where
// test/released.test.ts holds every later version to them. Run it once, on the release itself: pin-release.mjs COMMIT
import { execFileSync } from "node:child_process"
import { mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { lines, names } from "./typed-uses.mjs"

const commit = process.argv[2]
const folder = `test/fixtures/released/${commit}`
const save = (name, text) => writeFileSync(`${folder}/${name}`, `${text}\n`)
mkdirSync(folder)

const { bin } = JSON.parse(readFileSync("package.json", "utf8"))

save("names.json", `{\n${names.map((it) => `  "${it[0]}": ${JSON.stringify(it[1])}`).join(",\n")}\n}`)

const help = (...words) => execFileSync(process.execPath, [bin["effect-gpx"], ...words, "--help"], { encoding: "utf8" })
const flagsOf = (command) => [
  ...new Set(
    help(command)
      .split("Example:")[0]
      .match(/(?<= )(-\w, )?--[\w-]+( [A-Z][^ \n]*| \S+\|\S+)?(?= {2}| --|$)/gm)
  )
]
const commands = help().match(/(?<=^ {2})[a-z]+(?= {2})/gm)
save("flags.json", JSON.stringify(Object.fromEntries(commands.map((it) => [it, flagsOf(it)])), undefined, 2))

save(
  "uses.ts",
  [
    `// A typed use of every name that release ${commit} exported, generated from its declarations. It is compiled against`,
    "// the built package and never run. Do not edit it to make a change pass: programs like it must keep compiling.",
    ...lines
  ].join("\n")
)
