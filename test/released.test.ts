// Holds the package to its releases. The files in fixtures/released were made by those commits, and never change.
import { Schema } from "effect"
import * as Library from "effect-gpx"
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { cli, everything, fixture, fixturePath, read, write } from "./support/index.js"
import { compile, expectSuccess, project, shell } from "./support/project.js"

const RELEASES = readdirSync(fixturePath("released"))
const released = (commit, name) => JSON.parse(fixture(`released/${commit}/${name}.json`).toString())
const entriesOf = (name) => RELEASES.flatMap((it) => Object.entries(released(it, name)).map((entry) => [it, ...entry]))

it("compiles a typed use of every name", () => {
  const cwd = project()
  for (const it of RELEASES) copyFileSync(fixturePath(`released/${it}/uses.ts`), join(cwd, `${it}.mts`))
  expectSuccess(compile(cwd, ["--noEmit", ...RELEASES.map((it) => `${it}.mts`)]))
})

it("exports every value from its subpath, and from the main entry", () => {
  const cwd = project()
  writeFileSync(
    join(cwd, "names.mjs"),
    `const main = await import("effect-gpx")
     for (const [, path, names] of ${JSON.stringify(entriesOf("names"))}) {
       const places = [await import("effect-gpx/" + path), ...(/^[A-Z]/.test(path) ? [main[path]] : [])]
       for (const name of names) if (places.some((it) => it?.[name] === undefined)) console.log(path, name)
     }`
  )
  expect(shell(cwd, `"${process.execPath}" names.mjs`)).toMatchObject({ status: 0, stdout: "" })
})

describe("flags", () => {
  const LIMITS = "--mode recover --limits depth=100,textLength=none --encoding utf-8"
  const READING = `${LIMITS} --date-order dmy --quiet`
  const WRITING = "--gpx-version 1.0 --indent tab --precision 5 --bare-extensions --no-backup"
  const REWRITING = `ride.gpx out.gpx ${READING} ${WRITING}`
  const loud = (files, more = "") => ["-v -q", "--verbose"].map((it) => `${files} ${it} --time-zone +02:00${more}`)
  const MANY = "ride.gpx table.txt --output-dir out"
  const LINES = {
    info: [
      `ride.gpx --json --units nautical --splits mi ${READING}`,
      "ride.gpx --table --raw --climb-threshold 5m --moving-threshold 2km/h",
      "ride.gpx --splits 400m --laps --climbs --best",
      "ride.gpx --by year",
      ...loud("ride.gpx")
    ],
    validate: [`ride.gpx --json --max-repeats 3 --raw ${LIMITS}`],
    format: [REWRITING, ...loud(MANY)],
    convert: [
      `${REWRITING} --name a --desc b --sort-name --preserve`,
      "ride.gpx - -n a -d b -t -p",
      ...loud("ride.gpx - --sort-time")
    ],
    edit: [
      `${REWRITING} --routes-to-tracks --merge-tracks --merge-segments --fill-times --fill-elevations --smooth 5`,
      "ride.gpx - --shift -1h30m --only tracks --from 2024-06-01 --to 2024-06-02T06:00:00Z --box 11,47,12,48",
      "ride.gpx - --hide 47.2787,11.415,500m --simplify 5 --reverse --tracks-to-routes",
      "ride.gpx - --strip-times --strip-extensions --drop-empty --store-bounds --strip-text --name a",
      "ride.gpx - --drop-strays --trim 1km,0 --trim-time 0,1m --simplify-elevation 2m --max-points 50",
      "ride.gpx - --reverse --mirror-times --start 2024-06-01 --speed 20km/h",
      "ride.gpx - --terrain . --replace-elevations --terrain-cache tiles --hide-ends 300m",
      ...loud(MANY, " --on 2024-06-01")
    ],
    merge: [
      `ride.gpx ride.gpx --output out.gpx --join tracks --sort-time ${READING} ${WRITING}`,
      ...loud("ride.gpx -o out.gpx")
    ],
    split: [
      `${REWRITING} --gap 10m`,
      "ride.gpx out.gpx --distance 10km --connect",
      ...loud("ride.gpx out.gpx --by day")
    ],
    export: [
      `ride.gpx - --format csv --bom ${READING}`,
      "ride.gpx out.fit --sport hiking --speed 4km/h --no-backup",
      ...loud(MANY, " --format geojson")
    ],
    import: [`table.txt out.gpx --format csv --as route ${READING} ${WRITING}`, ...loud(MANY)],
    plot: [`ride.gpx out.svg --width 400 --title a --units imperial --raw --no-backup ${READING}`, ...loud(MANY)]
  }

  it.each(Object.keys(released(RELEASES[0], "flags")))("of %s all work, with all their choices", (command) => {
    const flags = RELEASES.flatMap((it) => released(it, "flags")[command])
    const cwd = project()
    writeFileSync(join(cwd, "table.txt"), "lat,lon\n1,2\n")
    writeFileSync(join(cwd, "N47E011.hgt"), Buffer.alloc(2 * 1201 ** 2, 2))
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
  it.each(entriesOf("stored"))("with %s opens whole as %s", (_, name, values) => {
    const [module, key] = name.split(".")
    const schema = Library[module][key]
    const again = values.map((value) => Schema.encodeSync(schema)(Schema.decodeUnknownSync(schema)(value)))
    expect(JSON.parse(JSON.stringify(again))).toEqual(values)
  })

  it("means what it meant", () => {
    expect(Schema.decodeUnknownSync(Library.Gpx.Gpx)(released("b9a1c7b", "stored")["Gpx.Gpx"][0])).toEqual(everything())
  })

  it.each(["1.0", "1.1"])("keeps our own extensions in GPX %s", (version) => {
    const text = readFileSync(fixturePath(`released/b9a1c7b/own-extensions-${version}.gpx`), "utf8")
    const { doc } = read(text, { mode: "strict" })
    expect(write(doc)).toBe(text)
    expect(Library.GeoJson.fromGpx(doc).features.map((it) => it.properties)).toMatchObject([
      { surface: { paved: false }, stroke: "#00aa55", coordinateProperties: { heart: [100, 110] } },
      { name: "Hut", beds: "24" },
      { power: 200 }
    ])
  })

  it.each(["1.0", "1.1"])("keeps what an import kept in GPX %s", (version) => {
    const text = readFileSync(fixturePath(`released/2e81a7d/imported-${version}.gpx`), "utf8")
    const { doc } = read(text, { mode: "strict" })
    expect(write(doc)).toBe(text)
    expect(Library.GeoJson.fromGpx(doc).features.map((it) => it.properties)).toMatchObject([
      { address: "12 Elm Street", begin: "2024-06-01T07:00:00Z" },
      {},
      { coordinateProperties: { accuracy: [3, 4] } },
      { coordinateProperties: { heart: [120, 121] } }
    ])
  })
})
