import { HttpServerResponse } from "@effect/platform"
import { Effect, Stream } from "effect"
import { Export, GeoJson, Gpx, GpxHttp } from "effect-gpx"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { bytesOf } from "../support/courses.js"
import { imported } from "../support/imports.js"
import { everything, failure, read, sample } from "../support/index.js"
import { workspace } from "../support/workspace.js"

const ride = read(readFileSync(sample)).doc
const quiet = { onWarning() {} }

/** The format that some bytes are in, and their number of track points. */
const seen = async (bytes) => {
  let format
  const { doc } = await imported(bytes, { onFormat: (it) => (format = it) })
  return [format, Gpx.trackPointCount(doc)]
}

describe.each(Export.formats)("%s", (format) => {
  it("is written, and read again", async () =>
    expect(await seen(await Effect.runPromise(bytesOf(Export.write(ride, { format, ...quiet }))))).toEqual([
      format,
      421
    ]))

  it("is sent by a server under its own name and type", async () => {
    const response = HttpServerResponse.toWeb(GpxHttp.response(ride, { format, filename: `a.${format}`, ...quiet }))
    expect(response.headers.get("content-type")).toBe(Export.mediaType(format))
    expect(await seen(Buffer.from(await response.arrayBuffer()))).toEqual([format, 421])
  })

  it("is what a command writes to a name with that ending", async () => {
    const { cwd, run } = workspace()
    run(`edit ride.gpx out.${format} --name a`)
    expect(await seen(readFileSync(join(cwd, `out.${format}`)))).toEqual([format, 421])
  })
})

it("writes the same GeoJSON as GeoJson.fromGpx gives", async () => {
  const bytes = await Effect.runPromise(bytesOf(Export.write(everything(), { format: "geojson" })))
  expect(JSON.parse(bytes.toString())).toEqual(JSON.parse(JSON.stringify(GeoJson.fromGpx(everything()))))
})

it("tells a format by a name, and a media type by a format", () => {
  const names = ["a.GPX", "a.b.kml.gz", "a.json", "a.tcx", "fit", "a.gz"]
  expect(names.map(Export.formatOf)).toEqual(["gpx", "kml", "geojson", undefined, undefined, undefined])
  expect(Export.formats.map(Export.mediaType)).toEqual([
    "application/gpx+xml",
    "application/vnd.ant.fit",
    "application/vnd.google-earth.kml+xml",
    "application/geo+json",
    "text/csv; charset=utf-8"
  ])
  expect(failure(Stream.runDrain(Export.write(ride, { format: "tcx" })))._tag).toBe("InvalidValue")
})

it("refuses a name that promises another format, and warns of a flag that has no effect", () => {
  const { names, run } = workspace()
  expect(["a.tcx", "a.png", "a.dat"].map((name) => run(`format ride.gpx ${name}`).status)).toEqual([2, 2, 0])
  expect(names()).toEqual(["a.dat", "ride.gpx"])
  expect(run("export ride.gpx a.kml --bom").stderr).toContain("--bom has no effect on KML")
})

it("gives the courses of one run different names", async () => {
  const { cwd, run } = workspace({ "again.gpx": readFileSync(sample) })
  run("split ride.gpx stage.fit --distance 15km --connect")
  run("export ride.gpx again.gpx --format fit --output-dir .")
  const nameOf = async (stem) => (await imported(readFileSync(join(cwd, `${stem}.fit`)))).doc.tracks[0].name
  const names = await Promise.all(["stage-1", "stage-2", "ride", "again"].map(nameOf))
  expect(names).toEqual(["1 ", "2 ", "", "2 "].map((it) => it + ride.tracks[0].name))
})

it("writes GeoJSON of many blocks as one text", async () => {
  const gpx = Gpx.make({ creator: "t", waypoints: Array(20_000).fill({ lat: 1, lon: 2 }) })
  const bytes = await Effect.runPromise(bytesOf(Export.write(gpx, { format: "geojson" })))
  expect(JSON.parse(bytes.toString()).features).toHaveLength(20_000)
})
