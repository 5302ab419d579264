// Usage: node --max-old-space-size=512 largest.mjs SHAPE [CALL...]
// Reads one of the largest documents that `Parser.uploadLimits` admits, and prints what each function makes of it.
import { Effect, Option, Stream } from "effect"
import * as L from "effect-gpx"
import { fileURLToPath } from "node:url"

const { Analysis, Columns, Edit, Export, GeoJson, Gpx, Import, Locate, Parser, Plot, Stats, Terrain, Validation } = L

const MOST = Parser.uploadLimits.documentElements - 1000

/** A winding road of about 11 m a leg, in as few digits as it can have. */
const place = (i) =>
  `lat="${(1 + Math.abs((i % 80_000) - 40_000) / 1e4).toFixed(4)}" lon="${(1 + Math.floor(i / 700) / 1e3).toFixed(3)}"`
const timed = (i) => `<ele>${Math.abs((i % 400) - 200)}</ele><time>${new Date(1.7e12 + 2000 * i).toISOString()}</time>`

function* repeated(head, count, one, tail) {
  yield `<gpx version="1.1" creator="t" xmlns="http://www.topografix.com/GPX/1/1">${head}`
  for (let i = 0; i < count; i += 1000)
    yield Array.from({ length: Math.min(1000, count - i) }, (_, k) => one(i + k)).join("")
  yield `${tail}</gpx>`
}

const track = (count, one) => repeated("<trk><trkseg>", count, one, "</trkseg></trk>")

export const SHAPES = {
  bare: () => track(MOST, (i) => `<trkpt ${place(i)}/>`),
  timed: () => track(Math.floor(MOST / 3), (i) => `<trkpt ${place(i)}>${timed(i)}</trkpt>`),
  route: () => repeated("<rte>", MOST, (i) => `<rtept ${place(i)}/>`, "</rte>"),
  waypoints: () =>
    repeated("", MOST - 10, (i) => `<wpt ${place(i)}/>`, `<rte><rtept ${place(0)}/><rtept ${place(600)}/></rte>`),
  tracks: () =>
    repeated(
      "",
      MOST / 8,
      (i) => `<trk><trkseg><trkpt ${place(7 * i)}/><trkpt ${place(7 * i + 5)}/></trkseg></trk>`,
      ""
    ),
  globe: () => ["lat,lon\n", "0,0.5\n1,120\n0,-120\n".repeat(300)]
}

const quiet = { onWarning() {} }
const here = { lat: 1.5, lon: 1.5 }
const written = (format) => (gpx) => Stream.runDrain(Export.write(gpx, { format, ...quiet }))
const level = Effect.provideService(Terrain.Terrain, { elevations: (points) => Effect.succeed(points.map(() => 5)) })

/** Each is named for the function that it calls. */
export const CALLS = {
  "Analysis.run": Analysis.run(Analysis.all([Analysis.summary, Analysis.climbs, Analysis.bestTimes()])),
  "Columns.fromGpx": Columns.fromGpx,
  "Columns.profile": Columns.profile,
  "Edit.addReadings": Edit.addReadings([{ time: new Date(1.7e12), power: 200 }]),
  "Edit.cropByBox": Edit.cropByBox({ minlat: 0, maxlat: 4, minlon: 0, maxlon: 9 }),
  "Edit.cropByTime": Edit.cropByTime({ from: "2023-11-15" }),
  "Edit.dropEmpty": Edit.dropEmpty,
  "Edit.dropStrays": Edit.dropStrays,
  "Edit.fillElevations": Edit.fillElevations,
  "Edit.fillTimes": Edit.fillTimes,
  "Edit.hide": Edit.hide({ ...here, radius: 500 }),
  "Edit.hideEnds": Edit.hideEnds(300),
  "Edit.mapPoints": Edit.mapPoints(L.Waypoint.withElevation(1.5)),
  "Edit.merge": (gpx) => Edit.merge([gpx, gpx]),
  "Edit.mergeSegments": Edit.mergeSegments,
  "Edit.mergeTracks": Edit.mergeTracks,
  "Edit.mirrorTimes": Edit.mirrorTimes,
  "Edit.rename": Edit.rename("a"),
  "Edit.resample": Edit.resample(15),
  "Edit.resampleTime": Edit.resampleTime(1.5),
  "Edit.reverse": Edit.reverse,
  "Edit.routesToTracks": Edit.routesToTracks,
  "Edit.setTimes": Edit.setTimes({ start: "2024-01-01", speed: 5 }),
  "Edit.shiftTimes": Edit.shiftTimes({ seconds: 1 }),
  "Edit.simplify": Edit.simplify({ tolerance: 1, elevation: 1 }),
  "Edit.simplify to a budget": Edit.simplify({ maxPoints: 500 }),
  "Edit.slice": Edit.slice({ from: 100, to: 1e7 }),
  "Edit.smoothElevation": Edit.smoothElevation,
  "Edit.sortByTime": Edit.sortByTime,
  "Edit.splitByDay": Edit.splitByDay,
  "Edit.splitByDistance": Edit.splitByDistance({ distance: 5000, connect: true }),
  "Edit.splitByGap": Edit.splitByGap({ distance: 5 }),
  "Edit.splitByTrack": Edit.splitByTrack,
  "Edit.stripExtensions": Edit.stripExtensions,
  "Edit.stripText": Edit.stripText,
  "Edit.stripTimes": Edit.stripTimes,
  "Edit.tracksToRoutes": Edit.tracksToRoutes,
  "Edit.trim": Edit.trim({ start: 100, end: 100 }),
  "Edit.trimTime": Edit.trimTime({ start: 100, end: 100 }),
  "Edit.waypointsToTrack": Edit.waypointsToTrack({ sort: "name" }),
  ...Object.fromEntries(Export.formats.map((format) => [`Export.write ${format}`, written(format)])),
  "GeoJson.fromGpx": GeoJson.fromGpx,
  "Gpx.equals": (gpx) => Gpx.equals(gpx, Edit.reverse(Edit.reverse(gpx))),
  "Gpx.storeBounds": Gpx.storeBounds,
  "Gpx.toJson": Gpx.toJson,
  "Locate.atDistance": Locate.atDistance(1000),
  "Locate.atTime": Locate.atTime("2023-11-15"),
  "Locate.nearest": Locate.nearest(here),
  "Locate.passes": Locate.passes(here, 5000),
  "Plot.svg": Plot.svg,
  "Stats.bestPower": Stats.bestPower,
  "Stats.bestTimes": Stats.bestTimes,
  "Stats.climbs": Stats.climbs,
  "Stats.laps": Stats.laps,
  "Stats.ofGpx": Stats.ofGpx,
  "Stats.profile": Stats.profile,
  "Stats.recorded": Stats.recorded,
  "Stats.splits": Stats.splits,
  "Terrain.fill": (gpx) => level(Terrain.fill(gpx, quiet)),
  "Validation.validate": Validation.validate,
  "Writer.writeString": L.Writer.writeString(quiet)
}

/** `done`, or the tag of the typed error. Any other error ends the process. */
const outcomeOf = (call, gpx) =>
  Effect.try({ try: () => call(gpx), catch: (error) => error }).pipe(
    Effect.tap((result) => (Effect.isEffect(result) && !Option.isOption(result) ? result : undefined)),
    Effect.as("done"),
    Effect.catchIf(L.GpxError.isGpxError, ({ _tag }) => Effect.succeed(_tag)),
    Effect.runPromise
  )

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [shape, ...names] = process.argv.slice(2)
  const body = Stream.encodeText(Stream.fromIterable(SHAPES[shape](), { chunkSize: 1 }))
  const gpx = await Effect.runPromise(Import.parse(body, { limits: Parser.uploadLimits, ...quiet }))
  for (const name of names.length > 0 ? names : Object.keys(CALLS)) {
    const start = performance.now()
    const outcome = await outcomeOf(CALLS[name], gpx)
    console.log(JSON.stringify({ name, outcome, milliseconds: Math.round(performance.now() - start) }))
  }
}
