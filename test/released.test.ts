// Holds the package to release b9a1c7b. The files in fixtures/released were made by that commit, and never change.
import { Schema } from "effect"
import * as Library from "effect-gpx"
import { copyFileSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { cli, everything, fixture, fixturePath, read, write } from "./support/index.js"
import { compile, expectSuccess, project, shell } from "./support/project.js"

const released = (name) => JSON.parse(fixture(`released/${name}.json`).toString())

it("compiles a typed use of every name", () => {
  const cwd = project()
  copyFileSync(fixturePath("released/uses.ts"), join(cwd, "uses.mts"))
  expectSuccess(compile(cwd, ["--noEmit", "uses.mts"]))
})

it("exports every value from its subpath, and from the main entry", () => {
  const cwd = project()
  writeFileSync(
    join(cwd, "names.mjs"),
    `const main = await import("effect-gpx")
     for (const [path, names] of Object.entries(${JSON.stringify(released("names"))})) {
       const places = [await import("effect-gpx/" + path), ...(/^[A-Z]/.test(path) ? [main[path]] : [])]
       for (const name of names) if (places.some((it) => it?.[name] === undefined)) console.log(path, name)
     }`
  )
  expect(shell(cwd, `"${process.execPath}" names.mjs`)).toMatchObject({ status: 0, stdout: "" })
})

describe("flags", () => {
  const READING = "--mode recover --limits depth=100,textLength=none"
  const WRITING = "--gpx-version 1.0 --indent tab --precision 5 --bare-extensions"
  const REWRITING = `ride.gpx out.gpx ${READING} ${WRITING}`
  const LINES = {
    info: [`ride.gpx --json --verbose --units nautical ${READING}`, "ride.gpx -v"],
    validate: [`ride.gpx --json --max-repeats 3 ${READING}`],
    format: [REWRITING],
    convert: [
      `${REWRITING} --name a --desc b --sort-name --preserve --verbose`,
      "ride.gpx - -n a -d b -t -p -v",
      "ride.gpx - --sort-time"
    ],
    edit: [
      `${REWRITING} --routes-to-tracks --merge-tracks --merge-segments --fill-times --fill-elevations --smooth 5`,
      "ride.gpx - --shift -1h30m --only tracks --from 2024-06-01 --to 2024-06-02T06:00:00Z --box 11,47,12,48",
      "ride.gpx - --hide 47.2787,11.415,500m --simplify 5 --reverse --tracks-to-routes",
      "ride.gpx - --strip-times --strip-extensions --drop-empty --store-bounds"
    ],
    merge: [`ride.gpx ride.gpx --output out.gpx --join tracks ${READING} ${WRITING}`, "ride.gpx -o out.gpx"],
    split: [
      `${REWRITING} --by day --time-zone Europe/Vienna`,
      "ride.gpx out.gpx --gap 10m",
      "ride.gpx out.gpx --distance 10km"
    ],
    export: [`ride.gpx - --format csv ${READING}`],
    import: [`table.txt out.gpx --format csv --encoding cp1251 --mode strict ${WRITING}`],
    plot: [`ride.gpx out.svg --width 400 --title a --units imperial ${READING}`]
  }

  it.each(Object.entries(released("flags")))("of %s all work, with all their choices", (command, flags) => {
    const cwd = project()
    writeFileSync(join(cwd, "table.txt"), "lat,lon\n1,2\n")
    const help = cli([command, "--help"]).stdout
    for (const flag of flags) {
      for (const name of flag.match(/(?<=^| )-[\w-]+/g)) expect(LINES[command].join(" ").split(" ")).toContain(name)
      const [, name, choices] = /(--\S+) (\S+\|\S+)/.exec(flag) ?? []
      if (name)
        expect(new RegExp(`${name} (\\S+)`).exec(help)[1].split("|")).toEqual(
          expect.arrayContaining(choices.split("|"))
        )
    }
    for (const line of LINES[command]) expectSuccess(cli([command, ...line.split(" ")], { cwd }))
  })
})

describe("what users stored", () => {
  const stored = released("stored")

  it.each(Object.entries(stored))("opens whole as %s", (name, values) => {
    const [module, key] = name.split(".")
    const schema = Library[module][key]
    const again = values.map((value) => Schema.encodeSync(schema)(Schema.decodeUnknownSync(schema)(value)))
    expect(JSON.parse(JSON.stringify(again))).toEqual(values)
  })

  it("means what it meant", () => {
    expect(Schema.decodeUnknownSync(Library.Gpx.Gpx)(stored["Gpx.Gpx"][0])).toEqual(everything())
  })

  it.each(["1.0", "1.1"])("keeps our own extensions in GPX %s", (version) => {
    const text = readFileSync(fixturePath(`released/own-extensions-${version}.gpx`), "utf8")
    const { doc } = read(text, { mode: "strict" })
    expect(write(doc)).toBe(text)
    expect(Library.GeoJson.fromGpx(doc).features.map((it) => it.properties)).toMatchObject([
      { surface: { paved: false }, stroke: "#00aa55", coordinateProperties: { heart: [100, 110] } },
      { name: "Hut", beds: "24" },
      { power: 200 }
    ])
  })
})
