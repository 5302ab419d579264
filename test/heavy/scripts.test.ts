import { Gpx } from "effect-gpx"
import { execFileSync } from "node:child_process"
import { copyFileSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { read, root, sample, tempFolder } from "../support/index.js"

const run = (name, ...args) =>
  execFileSync(process.execPath, ["--import", "tsx", `examples/${name}.ts`, ...args], { cwd: root, encoding: "utf8" })
const pointsIn = (path) => [...Gpx.trackPoints(read(readFileSync(path), { mode: "strict" }).doc)]

it.each([
  ["stream-stats", "421 points, 25.3 km, 520 m of climb"],
  ["zones", "From 160 bpm: 18 min\nUphill: 14.0 km/h\nDownhill: 33.7 km/h"],
  ["handle-errors", "Not GPX but HTML\nBroken on line 2, recovering\n2 points"],
  ["custom-extension", "Saddle hut has 24 beds"],
  ["upgrade-version", "<gpxtpx:speed>2.6</gpxtpx:speed>"]
])("%s", (name, output) => expect(run(name)).toContain(output))

it("build-track", () => {
  const path = join(tempFolder(), "walk.gpx")
  run("build-track", path)
  expect(pointsIn(path).map(({ ele }) => ele)).toEqual([574, 581, 590])
})

it("record", () => {
  const path = join(tempFolder(), "log.gpx")
  run("record", path, "3")
  expect(pointsIn(path)).toHaveLength(3)
})

it("filter-and-shift", () => {
  const path = join(tempFolder(), "high.gpx")
  run("filter-and-shift", sample, path)
  const high = pointsIn(sample).filter(({ ele }) => ele > 800)
  expect(pointsIn(path).map(({ time }) => time.epochMillis + 7_200_000)).toEqual(
    high.map(({ time }) => time.epochMillis)
  )
})

it("process-folder", () => {
  const folder = tempFolder()
  copyFileSync(sample, join(folder, "b.gpx"))
  writeFileSync(join(folder, "a.gpx"), "")
  expect(run("process-folder", folder)).toBe("a.gpx: NotGpx\nb.gpx: 25.33 km\n")
})
