// The command line never loses a ride silently.
import { createHash } from "node:crypto"
import { appendFileSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { SAMPLES } from "../support/imports.js"
import { gpx, trk, wpt } from "../support/index.js"
import { shell } from "../support/project.js"
import { workspace } from "../support/workspace.js"

it("goes on after a file that fails, and gives no two inputs one output", () => {
  const { cwd, names, run } = workspace({ "bad.gpx": "<html>", "z.gpx": gpx(wpt()) })
  mkdirSync(join(cwd, "b"))
  writeFileSync(join(cwd, "b/ride.gpx"), gpx(wpt()))
  const { status, stderr } = run("plot bad.gpx ride.gpx b/ride.gpx z.gpx --output-dir out")
  expect([status, stderr]).toEqual([1, expect.stringMatching(/bad.gpx: This is not GPX[^]*b.ride.gpx is not written/)])
  expect(names().filter((name) => name.startsWith("out/"))).toEqual(["out/ride.svg", "out/z.svg"])
})

it("keeps a backup of what split replaces, unless it is the same", () => {
  const { names, run, text } = workspace({ "p-1.gpx": "mine" })
  expect(run("split ride.gpx p.gpx --gap 10min").stderr).toContain("p-1.gpx.bak")
  expect(run("split ride.gpx p.gpx --gap 10min").stderr).toBe("")
  expect([names(), text("p-1.gpx.bak")]).toEqual([["p-1.gpx", "p-1.gpx.bak", "p-2.gpx", "ride.gpx"], "mine"])
})

it("piles up no backups, whatever flags are tried", () => {
  const { names, run } = workspace()
  const tries = [
    "--precision 4 --reverse",
    "--shift 1h --smooth 9",
    "--trim 1km,1km --name a",
    "--box 0,0,1,1",
    "--strip-times",
    "--tracks-to-routes"
  ]
  for (const flags of tries) run(`edit ride.gpx out.gpx ${flags}`)
  for (const length of ["9km", "10km"]) run(`split ride.gpx p.gpx --distance ${length} --connect`)
  for (const flags of ["", " --bom"]) run(`export ride.gpx out.csv${flags}`)
  expect(names().filter((name) => name.includes(".bak"))).toEqual([])
})

it.each([
  ["more of the ride", "edit ride.gpx part.gpx --trim 0,5km", "format part.gpx ride.gpx"],
  ["its times", "edit ride.gpx bare.gpx --strip-times", "format bare.gpx ride.gpx"],
  ["one more waypoint", "merge ride.gpx spot.gpx -o all.gpx", "format ride.gpx all.gpx"],
  ["the original of a private copy", "edit ride.gpx p.gpx --strip-text --shift 5h", "format p.gpx ride.gpx"],
  ["a table that is the input", "export ride.gpx ride.csv", "edit ride.csv ride.csv --shift 1h"],
  ["a damaged file", "info ride.gpx", "format ride.gpx cut.gpx"]
])("keeps a backup of an output that holds %s", (_, first, second) => {
  const { run, text } = workspace({ "spot.gpx": gpx(wpt()), "cut.gpx": gpx(wpt()).slice(0, -3) })
  run(first)
  const output = second.split(" ")[2]
  const old = text(output)
  expect([run(second).stderr, text(`${output}.bak`)]).toEqual([expect.stringContaining(`${output}.bak`), old])
})

/** A ride of a minute, along a meridian or on a trainer at 0,0. */
const rideWith = (step, day, watts) => {
  const point = (_, i) =>
    `<trkpt lat="${i * step}" lon="0"><time>2024-06-0${day}T07:00:${10 + i}Z</time><extensions><power>${watts}</power></extensions></trkpt>`
  return gpx(trk(Array.from({ length: 50 }, point).join("")))
}

it.each([
  ["another ride on one virtual course", rideWith(1e-4, 1, 200), rideWith(1e-4, 2, 250), "edit a b.gpx --name x"],
  ["another day on a trainer", rideWith(0, 1, 200), rideWith(0, 2, 200), "edit a b.gpx --name x"],
  ["the activity that a course is made of", SAMPLES.fit, SAMPLES.fit, "export a b.fit"],
  ["a table with columns of its own", "lat,lon\n1,2", "lat,lon,wind\n1,2,7", "export a b.csv"],
  ["a table with a row that was skipped", "lat,lon\n1,2", "lat,lon\n1,2\n947,2", "export a b.csv"]
])("keeps a backup of %s, and only one", (_, input, old, line) => {
  const output = line.split(" ")[2]
  const { names, run } = workspace({ a: input, [output]: old })
  for (const more of ["", line.endsWith("fit") ? " --speed 9km/h" : ""]) run(line + more)
  expect(names().filter((name) => name.includes(".bak"))).toEqual([`${output}.bak`])
})

it("takes the outputs of an earlier run for no inputs, and points to the stages that are left of one", () => {
  const { run, text } = workspace()
  const shared = [1, 2].map(() => [run("edit . --hide-ends 300m --output-dir out").status, text("out/ride.gpx")])
  expect(shared[1]).toEqual([0, shared[0][1]])
  run("split ride.gpx p.gpx --distance 5km --connect")
  expect(run("split ride.gpx p.gpx --distance 10km --connect").stderr).toContain("p-4.gpx is older")
})

it("finds the best power on a trainer", () => {
  const { bestPower } = JSON.parse(workspace({ a: rideWith(0, 1, 200) }).run("info a --best --json").stdout)
  expect(bestPower).toEqual([{ seconds: 5, power: 200, along: 0 }])
})

it("does all its work when no one reads its report", () => {
  const { cwd, names } = workspace()
  expect(shell(cwd, "exec 3> >(:); wait $!; effect-gpx split ride.gpx p.gpx --distance 1km >&3").status).toBe(0)
  expect(names()).toHaveLength(27)
})

it("keeps whatever it did not write, unless that is empty", () => {
  const { names, run } = workspace({ "old.svg": "<svg/>", "empty.svg": "" })
  for (const name of ["old.svg", "empty.svg"]) run(`plot ride.gpx ${name}`)
  expect(names().filter((name) => name.endsWith(".bak"))).toEqual(["old.svg.bak"])
})

it("keeps an output that was changed by hand, or whose input was", () => {
  const { cwd, names, run } = workspace()
  for (const [i, changed] of ["out.gpx", "ride.gpx"].entries()) {
    run("format ride.gpx out.gpx")
    appendFileSync(join(cwd, changed), "<!-- a note -->")
    run(`format ride.gpx out.gpx --precision ${i + 3}`)
  }
  expect(names().filter((name) => name.includes(".bak"))).toEqual(["out.gpx.bak", "out.gpx.bak.1"])
})

it.each([
  ["edit ride.gpx ride.gpx --hide-ends 300m", undefined],
  ["edit ride.gpx ./ride.gpx --hide-ends 300m", undefined],
  ["edit . --output-dir . --hide-ends 300m", /ride.gpx is also an input.*still shows what was hidden/],
  ["edit ride.gpx ride.gpx --box 0,0,1,1", /Not all of ride.gpx could be kept/],
  ["edit ride.gpx ride.gpx --slice 2,5", /Not all of ride.gpx could be kept/],
  ["merge ride.gpx ride.gpx -o ride.gpx --no-backup", undefined]
])("%s is final, or says why not", (line, reason) => {
  const { names, run } = workspace()
  const { stderr } = run(line)
  expect(names().includes("ride.gpx.bak")).toBe(reason !== undefined)
  expect(stderr).toMatch(reason ?? /^(?![^]*\.bak)/)
})

it("notes only digests, prunes old notes, and does without them", () => {
  const { cwd, names, run, text } = workspace({ blocked: "" })
  const using = (folder) => ({ env: { ...process.env, XDG_CACHE_HOME: join(cwd, folder) } })
  const notes = join(cwd, "cache/effect-gpx/outputs")
  mkdirSync(notes, { recursive: true })
  for (const [name, days] of [
    ["old", 100],
    ["recent", 80]
  ]) {
    writeFileSync(join(notes, name), "")
    utimesSync(join(notes, name), 0, Date.now() / 1000 - days * 86_400)
  }
  run("format ride.gpx out.gpx", using("cache"))
  const digest = (name) => createHash("sha256").update(text(name)).digest("hex")
  expect(readdirSync(notes).sort()).toEqual([digest("out.gpx"), "pruned", "recent"])
  expect(text(`cache/effect-gpx/outputs/${digest("out.gpx")}`)).toBe(`${digest("ride.gpx")}\nend`)
  expect(run("format ride.gpx out.gpx --precision 3", using("blocked")).status).toBe(0)
  expect(names()).toContain("out.gpx.bak")
})

it.each([
  ["edit ride.gpx - --box 47,11,48,12", /--box left no points\..*--box 11,47,12,48 would fit/],
  ["edit ride.gpx - --hide 11.415,47.2787,1km", /--hide found no point.*47.2787,11.415 would fit/],
  ["edit ride.gpx - --to 2024-06-01", /--to left no points.*--on/],
  ["edit ride.gpx - --trim 20km,20km", /--trim left no points but waypoints/],
  ["edit ride.gpx - --routes-to-tracks", /--routes-to-tracks found no routes/],
  ["edit ride.gpx - --max-points 3", /--max-points left 4 points/],
  ["edit ride.gpx - --resample 5km", /--resample took the distance from 25.33 km/],
  ["split ride.gpx - --distance 500m", /km fell between the parts.*--connect/],
  ["split ride.gpx - --gap 1w", /--gap found no place to cut/]
])("%s warns", (line, pattern) =>
  expect(workspace().run(line)).toMatchObject({ status: 0, stderr: expect.stringMatching(pattern) })
)

it("warns that a tour with no times has no breaks to hide", () => {
  const { run } = workspace()
  run("edit ride.gpx bare.gpx --strip-times")
  const said = ["bare", "ride"].map((name) => run(`edit ${name}.gpx - --hide-ends 300m`).stderr)
  expect(said).toEqual([expect.stringContaining("cannot find the breaks"), ""])
})

it("adds to an open descriptor", () => {
  const { cwd } = workspace()
  const { stdout } = shell(
    cwd,
    "echo before >log; effect-gpx plot ride.gpx /dev/fd/3 3>>log; effect-gpx format ride.gpx /dev/stderr 2>>log; cat log"
  )
  expect(stdout).toMatch(/^before\n<svg[^]*<\/svg>\n<\?xml[^]*<\/gpx>\n$/)
})
