// Usage: npm run bench [-- SECTION...]. The sections are library, peers, importers, fit, uploads, heap, commands and scale.
import assert from "node:assert/strict"
import { spawnSync } from "node:child_process"
import { closeSync, existsSync, mkdtempSync, openSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs"
import { cpus, tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { fitRide, honest, hostile } from "./bodies.mjs"
import { ours } from "./contenders.mjs"
import { formats } from "./formats.mjs"
import { awkward, operations } from "./operations.mjs"
import { shapes } from "./shapes.mjs"

const POINTS = 100_000
const SHAPES = Object.keys(shapes)
const here = (name) => fileURLToPath(new URL(name, import.meta.url))
const cli = [process.execPath, here("../../dist/cli/launch.cjs")]
const folder = mkdtempSync(join(tmpdir(), "effect-gpx-bench-"))
process.env.XDG_CACHE_HOME = folder
process.on("exit", () => rmSync(folder, { recursive: true }))
process.on("SIGINT", () => process.exit(130))

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
const round = (value, decimals = 0) => Number(value.toFixed(decimals))
const works = ([command, ...args]) => spawnSync(command, args).status === 0

const run = ([command, ...args], options) => {
  const start = performance.now()
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1e9, ...options })
  assert.equal(result.status, 0, `${command} ${args.join(" ")}: ${result.stderr}`)
  return { ...result, milliseconds: performance.now() - start }
}

const recording = (shape, points) => {
  const file = join(folder, `${shape}-${points}.gpx`)
  if (existsSync(file)) return file
  const output = openSync(file, "w")
  run([process.execPath, here("make-track.mjs"), shape, String(points)], { stdio: ["ignore", output, "pipe"] })
  closeSync(output)
  return file
}

const child = (...args) =>
  JSON.parse(run([process.execPath, "--expose-gc", here("child.mjs"), ...args.map(String)]).stdout)

/** Times a whole process. GNU time, where it is installed, tells its peak memory. */
const hasTime = works(["/usr/bin/time", "-f", "%M", "true"])
const whole = (command) => {
  const { milliseconds, stderr, stdout } = run(hasTime ? ["/usr/bin/time", "-f", "%M", ...command] : command)
  return { milliseconds, stdout, peak: hasTime ? Number(stderr.trim().split("\n").at(-1)) / 1024 : NaN }
}

const pointsIn = (file) => JSON.parse(run([...cli, "info", "--json", file]).stdout).trackPoints
const hasBabel = works(["gpsbabel", "-V"])
const babel = (file, output) => ["gpsbabel", "-i", "gpx", "-f", file, ...(output ? ["-o", "gpx", "-F", output] : [])]
const python = ["python3", "/usr/bin/python3"].find((it) => works([it, "-c", "import gpxpy"]))

/** The contenders take turns, round after round, so that a slow spell of the machine falls on all of them. */
const race = (shape, entries, rounds) => {
  const file = recording(shape, POINTS)
  const results = Object.fromEntries(Object.keys(entries).map((name) => [name, []]))
  for (let i = 0; i < rounds; i++) {
    for (const [name, measure] of Object.entries(entries)) {
      const result = measure(file, name)
      assert.equal(result.points, POINTS, `${name} gave the wrong number of points`)
      results[name].push(result)
    }
  }
  const time = (name) => median(results[name].flatMap((it) => it.milliseconds))
  // A shared machine has slow spells, which move a median but not the best run.
  const best = (name) => Math.min(...results[name].flatMap((it) => it.milliseconds))
  const row = (name) => ({
    ms: round(time(name)),
    "× bare sax": round(time(name) / time("bare sax"), 2),
    "best ms": round(best(name)),
    "× sax's best": round(best(name) / best("bare sax"), 2),
    "× Parser.parse": round(time(name) / time("Parser.parse"), 2),
    "peak MB": round(median(results[name].map((it) => it.peak)))
  })
  console.log(`\n${shape}, ${POINTS} points`)
  console.table(Object.fromEntries(Object.keys(results).map((name) => [name, row(name)])))
}

const warm = (file, name) => child("race", name, file, 7)
const once = (file, name) => child("race", name, file, 1)
const all = (measure, names) => Object.fromEntries(names.map((name) => [name, measure]))

const sections = {
  library: () => {
    const entries = all(warm, [
      "bare sax",
      "Parser.points",
      "Parser.points, no extensions",
      "Parser.points, no template",
      "Parser.parse",
      "Writer.write"
    ])
    const limit = join(folder, "limit")
    if (works(["c++", "-O2", "-std=c++17", here("limit.cpp"), "-lpugixml", "-o", limit])) {
      entries["C++ on pugixml"] = (file) => JSON.parse(run([limit, file, "7"]).stdout)
    } else console.log("The reader on pugixml is left out: it needs a C++ compiler and libpugixml-dev.")
    for (const shape of SHAPES) race(shape, entries, 3)
  },
  peers: () => {
    const entries = {
      ...all(warm, ["bare sax", "Parser.parse", "Writer.write"]),
      "Parser.parse, first run": (file) => once(file, "Parser.parse"),
      ...all(once, ["gpx-parser-builder", "gpxjs", "togeojson", "gpx-builder (writes)"])
    }
    if (hasBabel) {
      entries["GPSBabel (process)"] = (file) => {
        run(babel(file, join(folder, "out.gpx")))
        return { ...whole(babel(file)), points: pointsIn(join(folder, "out.gpx")) }
      }
    }
    if (python) {
      entries["gpxpy (process)"] = (file) => {
        const result = whole([
          python,
          "-c",
          "import gpxpy, sys; print(gpxpy.parse(open(sys.argv[1])).get_points_no())",
          file
        ])
        return { ...result, points: Number(result.stdout) }
      }
    }
    for (const shape of ["plain", "activity"]) race(shape, entries, 3)
  },
  importers: async () => {
    const library = await ours(recording("activity", POINTS))
    const gpx = await library.parse()
    const rows = Object.entries(formats).map(([format, make]) => {
      const [file, content] = [join(folder, `activity.${format}`), make(gpx, library)]
      writeFileSync(file, content)
      const names = ["Import.parse", ...(format === "tcx" || format === "kml" ? ["togeojson"] : [])]
      const rounds = Array.from({ length: 3 }, () => names.map((name) => once(file, name)))
      for (const { points } of rounds.flat()) assert.equal(points, POINTS)
      const columns = names.flatMap((name, i) => [
        [`${name} ms`, round(median(rounds.map((it) => it[i].milliseconds[0])))],
        [`${name} peak MB`, round(median(rounds.map((it) => it[i].peak)))]
      ])
      return [format, { "file MB": round(content.length / 1e6, 1), ...Object.fromEntries(columns) }]
    })
    console.log(`\n${POINTS} points, the first run in a process`)
    console.table(Object.fromEntries(rows))
  },
  fit: async () => {
    const fitOf = async (points) => {
      const library = await ours(recording("activity", points))
      const file = join(folder, `activity-${points}.fit`)
      writeFileSync(file, formats.fit(await library.parse(), library))
      return file
    }
    const best = (rounds, i) => Math.min(...rounds.flatMap((it) => it[i].milliseconds))
    const ratio = (rounds) => ({
      ms: round(best(rounds, 0)),
      "other ms": round(best(rounds, 1)),
      ratio: round(best(rounds, 0) / best(rounds, 1), 2)
    })
    const [ride, twin] = [await fitOf(POINTS), join(folder, "twin.gpx")]
    run([...cli, "import", ride, twin])
    const parsing = (measure) =>
      Array.from({ length: 3 }, () => [measure(ride, "Import.parse"), measure(twin, "Parser.parse")])
    const rows = {
      "Import.parse over Parser.parse, first run": ratio(parsing(once)),
      "Import.parse over Parser.parse, warm": ratio(parsing(warm))
    }
    const rides = process.env.FIT_FOLDER
    if (hasBabel && rides !== undefined) {
      const files = readdirSync(rides, { recursive: true }).flatMap((it) => (/\.fit$/i.test(it) ? join(rides, it) : []))
      const passes = child("analysis", "", JSON.stringify(files), 7)
      rows["Summary, splits, climbs and efforts over Import.parse"] = ratio(
        passes.map(({ analysis, parse }) => [{ milliseconds: analysis }, { milliseconds: parse }])
      )
      const reads = ["gpsbabel", "-i", "garmin_fit", ...files.flatMap((it) => ["-f", it])]
      const others = { reading: reads, converting: [...reads, "-o", "gpx", "-F", join(folder, "out.gpx")] }
      for (const [name, other] of Object.entries(others)) {
        const rounds = Array.from({ length: 3 }, () => [run([...cli, "info", "--table", ...files]), run(other)])
        rows[`info --table over GPSBabel ${name} ${files.length} files`] = ratio(rounds)
      }
    } else console.log("The folder of real rides is left out: it needs GPSBabel, and its path in FIT_FOLDER.")
    console.table(rows)
    const memory = [1, 3].map((n) => {
      const file = join(folder, "long.fit")
      writeFileSync(file, fitRide(n * 10 * POINTS))
      const { milliseconds, peak, stdout } = whole([...cli, "info", "--json", file])
      assert.equal(JSON.parse(stdout).trackPoints, n * 10 * POINTS)
      return [`info on ${round(statSync(file).size / 1e6)} MB`, { ms: round(milliseconds), "peak MB": round(peak) }]
    })
    console.table(Object.fromEntries(memory))
  },
  uploads: () => {
    const row = (name) => {
      const flags = ["--max-old-space-size=512", "--expose-gc"]
      const { longestStall, milliseconds, outcome } = JSON.parse(
        run([process.execPath, ...flags, here("upload.mjs"), name]).stdout
      )
      return [name, { outcome, ms: round(milliseconds), "longest stall ms": round(longestStall) }]
    }
    console.table(Object.fromEntries([...Object.keys(honest), ...Object.keys(hostile)].map(row)))
  },
  heap: () => {
    const perPoint = (shape) => {
      const { bytes, points } = child("heap", "", recording(shape, POINTS))
      assert.equal(points, POINTS)
      return [shape, { "heap bytes a point": round(bytes / points) }]
    }
    console.table(Object.fromEntries(SHAPES.map(perPoint)))
  },
  commands: () => {
    const output = join(folder, "out.gpx")
    for (const [shape, points] of [...SHAPES.map((shape) => [shape, 10 * POINTS]), ["watch", 30 * POINTS]]) {
      const file = recording(shape, points)
      const commands = {
        info: [...cli, "info", "--json", file],
        "info with lists": [...cli, "info", "--json", "--splits", "km", "--climbs", "--best", file],
        format: [...cli, "format", file, output]
      }
      const isRace = points === 10 * POINTS
      if (hasBabel && isRace)
        Object.assign(commands, { "GPSBabel reads": babel(file), "GPSBabel rewrites": babel(file, output) })
      const rounds = Array.from({ length: isRace ? 3 : 1 }, (_, i) =>
        Object.entries(commands).map(([name, command]) => {
          rmSync(output, { force: true })
          const result = whole(command)
          if (name === "info") assert.equal(JSON.parse(result.stdout).trackPoints, points)
          if (i === 0 && command.includes(output)) assert.equal(pointsIn(output), points)
          return result
        })
      )
      const row = (i) => ({
        ms: round(median(rounds.map((it) => it[i].milliseconds))),
        "peak MB": round(median(rounds.map((it) => it[i].peak)))
      })
      console.log(`\n${shape}, ${points} points, whole processes`)
      console.table(Object.fromEntries(Object.keys(commands).map((name, i) => [name, row(i)])))
      rmSync(file)
    }
    const small = [
      [process.execPath, "-e", "0"],
      [...cli, "info", recording("activity", 100)]
    ]
    const rounds = Array.from({ length: 31 }, () => small.map((command) => run(command).milliseconds))
    const [node, info] = [0, 1].map((i) => median(rounds.map((it) => it[i])))
    console.log(`\ninfo on 100 points: ${round(info)} ms, ${round(info / node, 2)} times node -e 0`)
  },
  scale: () => {
    const row = (name, inputOf) => {
      const [a, b] = [1, 10].map((n) => median(child("operation", name, inputOf(n), n === 1 ? 9 : 3)))
      return { ms: round(a, 1), "ms at ten times the size": round(b), ratio: round(b / a, 1) }
    }
    const written = (make) => (n) => {
      writeFileSync(join(folder, "awkward.gpx"), make(n))
      return join(folder, "awkward.gpx")
    }
    console.table(
      Object.fromEntries([
        ...Object.keys(operations).map((name) => [name, row(name, (n) => recording("plain", n * POINTS))]),
        ...Object.entries(awkward).map(([name, make]) => [name, row("Parser.points", written(make))])
      ])
    )
  }
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections)
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`)
for (const name of chosen) {
  assert(Object.hasOwn(sections, name), `There is no section ${name}`)
  console.log(`\n== ${name}`)
  await sections[name]()
}
