// Prints what the package in the current folder makes of every file in a folder, a line of JSON each.
// It is the same program for both builds, so that their lines can be compared.
import { Effect, Schema, Stream } from "effect"
import * as L from "effect-gpx"
import { readdirSync, readFileSync, statSync } from "node:fs"
import { join } from "node:path"

const [folder] = process.argv.slice(2)
const bytesOf = (bytes) => Stream.fromIterable([bytes.subarray(0, 100), bytes.subarray(100)])
const outcome = (effect) =>
  Effect.runPromise(
    Effect.match(effect, { onFailure: (error) => Schema.encodeSync(L.GpxError.GpxError)(error), onSuccess: (it) => it })
  )
const plain = (result) =>
  "right" in result ? result.right : "success" in result ? result.success : (result.left ?? result.failure).message
const sorted = (_, it) =>
  it?.constructor === Object ? Object.fromEntries(Object.entries(it).sort(([a], [b]) => (a < b ? -1 : 1))) : it
const print = (...values) => console.log(JSON.stringify(values, sorted))
// This is the codec that an HttpApi uses.
const jsonCodec = (schema) => Schema.toCodecJson?.(schema) ?? schema
const slope = { elevations: (positions) => Effect.succeed(positions.map(({ lat }) => 10 * lat)) }

for (const name of readdirSync(folder, { recursive: true }).sort()) {
  if (!statSync(join(folder, name)).isFile()) continue
  const bytes = bytesOf(readFileSync(join(folder, name)))
  print(name, "strict", await outcome(L.Parser.parse(bytes, { mode: "strict" })))
  print(name, "validate", await outcome(L.Parser.validate(bytes)))
  const warnings = []
  const onWarning = (issue) => warnings.push(issue)
  const gpx = await outcome(L.Import.parse(bytes, { mode: "recover", onWarning }))
  print(name, "import", gpx, warnings)
  print(name, "indoors", await outcome(L.Import.parse(bytes, { allowIndoor: "samples", onWarning() {} })))
  const readings = await outcome(
    Effect.map(Stream.runCollect(L.Import.readings(bytes, { onWarning() {} })), (it) => [...it])
  )
  print(name, "readings", readings)
  const entries = Stream.mapEffect(L.Import.entries(bytes), (it) => L.Import.parse(it.bytes, { onWarning() {} }))
  print(name, "entries", await outcome(Effect.map(Stream.runCollect(entries), (it) => [...it])))
  if (gpx.tracks === undefined) continue
  if (Array.isArray(readings)) print(name, "sensors", L.Edit.addReadings(L.Edit.stripExtensions(gpx), readings))
  const events = L.Import.events(bytes, { mode: "recover" })
  print(
    name,
    "stream",
    await outcome(Stream.run(events, L.Stats.sink())),
    await outcome(Stream.run(events, L.Validation.sink()))
  )
  for (const version of ["1.0", "1.1"])
    print(name, version, await outcome(L.Writer.writeString(gpx, { version, onWarning })), warnings)
  const ordered = L.GpxEvent.inSchemaOrder(events).pipe(L.EditStream.shiftTimes({ seconds: 5 }), L.Csv.encode)
  print(name, "csv", Buffer.concat([...(await outcome(Stream.runCollect(ordered)))]).toString())
  print(
    name,
    "figures",
    L.Stats.ofGpx(gpx),
    L.Stats.splits(gpx),
    L.Validation.validate(gpx),
    L.Plot.svg(gpx),
    L.GeoJson.fromGpx(gpx)
  )
  const story = ["climbs", "bestTimes", "bestPower", "laps", "recorded"].map((it) => L.Stats[it](gpx))
  const report = L.Analysis.all({ splits: L.Analysis.splits(), climbs: L.Analysis.climbs })
  const Report = Schema.Struct({ splits: Schema.Array(L.Stats.Split), climbs: Schema.Array(L.Stats.Climb) })
  print(
    name,
    "analysis",
    await outcome(Effect.map(Stream.run(events, L.Analysis.sink(report)), Schema.encodeSync(jsonCodec(Report))))
  )
  print(name, "story", story, L.Stats.toJson(L.Stats.ofGpx(gpx)), L.Columns.profile(gpx).grade.join())
  print(name, "kml", Buffer.concat([...(await outcome(Stream.runCollect(L.Kml.write(gpx, { onWarning }))))]).toString())
  const course = Effect.map(Stream.runCollect(L.Fit.writeCourse(gpx, { onWarning })), ([bytes]) => bytes.length)
  const filled = Effect.provideService(L.Terrain.fill(gpx, { onWarning }), L.Terrain.Terrain, slope)
  print(name, "plan", await outcome(course), await outcome(filled), warnings)
  const edited = L.Edit.reverse(L.Edit.simplify(L.Edit.trimTime(L.Edit.dropStrays(gpx), { start: 5 }), 5))
  const planned = [
    L.Edit.resample(500),
    L.Edit.resampleTime(60),
    L.Edit.slice({ from: 10, to: 500 }),
    L.Edit.hideEnds(50)
  ]
  print(
    name,
    "planning",
    ...(await Promise.all(planned.map((edit) => outcome(Effect.try({ try: () => edit(gpx), catch: (it) => it })))))
  )
  print(name, "passes", L.Locate.passes(gpx, { lat: 47, lon: 11 }, 1000))
  const exported = Stream.runCollect(L.Export.write(gpx, { format: "geojson", onWarning }))
  print(name, "export", await outcome(Effect.map(exported, (it) => Buffer.concat([...it]).toString())))
  print(name, "edits", edited, L.Edit.splitByDay(gpx).length, L.Locate.atDistance(gpx, 100).value)
  const json = Schema.encodeSync(jsonCodec(L.Gpx.Gpx))({ ...gpx, metadata: gpx.metadata, extensions: gpx.extensions })
  print(
    name,
    "json",
    json,
    L.Gpx.toJson(gpx),
    L.Gpx.equals(Schema.decodeUnknownSync(jsonCodec(L.Gpx.Gpx))(JSON.parse(JSON.stringify(json))), gpx)
  )
}

for (const [path, values] of Object.entries(
  JSON.parse(readFileSync(join(folder, "released/b9a1c7b/stored.json"), "utf8"))
)) {
  const codec = jsonCodec(path.split(".").reduce((it, name) => it[name], L))
  print(
    "stored",
    path,
    values.map((it) => Schema.encodeSync(codec)(Schema.decodeUnknownSync(codec)(it)))
  )
}
const extensions = [{ namespace: "urn:a", prefix: "", name: "a b", content: "" }]
for (const wrong of [
  { ele: NaN },
  { ele: "5" },
  { lat: undefined },
  { lon: 180 },
  { sat: 1.5 },
  { time: "soon" },
  { fix: "4d" },
  { name: 1 },
  { links: [{}] },
  { extensions }
]) {
  const point = { lat: 1, lon: 2, ...wrong }
  const { issues } = L.Validation.validate(L.Gpx.make({ creator: "t", waypoints: [point] }))
  // Where a value is of the wrong type altogether, the words are Effect's own.
  const isOurs = !("fix" in wrong || "name" in wrong)
  print(
    wrong,
    issues.map(({ code, location, message }) => [code, location, isOurs && message]),
    isOurs && plain(L.Waypoint.make(point))
  )
}
const gear = L.ExtensionSchema.make(
  { namespace: "urn:a", prefix: "a", name: "gear" },
  Schema.Struct({ "@id": Schema.String, cog: Schema.Array(Schema.Int), spare: Schema.optional(Schema.Boolean) })
)
const holder = plain(L.ExtensionSchema.set({}, gear, { "@id": "7", cog: [11, 13] }))
print(holder, plain(L.ExtensionSchema.get(holder, gear)).value)
