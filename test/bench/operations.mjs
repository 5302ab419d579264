// The operations whose time must grow in step with the points. Each gives the work to time.
export const operations = (
  { Columns, Csv, Edit, Effect, GeoJson, Parser, Plot, Stats, Stream, Validation, Writer, ...rest },
  gpx
) => {
  const drain = (stream) => Effect.runPromise(Stream.runDrain(stream))
  const holed = (field) => {
    let i = 0
    return Edit.mapPoints(gpx, (point) => (i++ % 3 === 1 ? { ...point, [field]: undefined } : point))
  }
  const [first] = gpx.tracks[0].segments[0].points
  const on = (prepare, work) => () => {
    const input = prepare()
    return () => work(input)
  }
  const of = (work) => on(() => gpx, work)
  return {
    "Parser.points": of(() => drain(Parser.points(rest.bytes))),
    "Parser.parse": of(() => rest.parse()),
    "Writer.write": of(() => drain(Writer.write(gpx))),
    "Validation.validate": of(Validation.validate()),
    "Stats.ofGpx": of(Stats.ofGpx()),
    "Stats.profile": of(Stats.profile()),
    "Stats.splits": of(Stats.splits()),
    "Columns.fromGpx": of(Columns.fromGpx),
    "Edit.simplify": of(Edit.simplify(5)),
    "Edit.shiftTimes": of(Edit.shiftTimes({ seconds: 60 })),
    "Edit.smoothElevation": of(Edit.smoothElevation()),
    "Edit.fillTimes": on(() => holed("time"), Edit.fillTimes),
    "Edit.hide": of(Edit.hide({ ...first, radius: 500 })),
    "Edit.splitByDistance": of(Edit.splitByDistance(1000)),
    "Edit.merge": of(() => Edit.mergeSegments(Edit.mergeTracks(Edit.merge([gpx, gpx])))),
    "GeoJson.fromGpx": of(GeoJson.fromGpx()),
    "GeoJson.toGpx": on(() => GeoJson.fromGpx(gpx), GeoJson.toGpx),
    "Csv.write": of(() => drain(Csv.write(gpx))),
    "Plot.svg": of(Plot.svg())
  }
}

const wrap = (body, attributes = "") =>
  `<gpx version="1.1" creator="bench" xmlns="http://www.topografix.com/GPX/1/1"${attributes}>${body}</gpx>`
const times = (n, make) => Array.from({ length: n }, (_, i) => make(i)).join("")
const point = (inner) => `<wpt lat="1" lon="2">${inner}</wpt>`

// Inputs that make a careless reader quadratic, for a size from 1 to 10.
export const awkward = {
  "long text": (n) => wrap(point(`<desc>${"a &amp; b ".repeat(n * 150_000)}</desc>`)),
  "many errors": (n) => wrap(times(n * 20_000, () => point("<ele>x</ele><name>a & b</name>"))),
  "many namespace declarations": (n) =>
    wrap(times(n * 20_000, (i) => point(`<extensions><p${i}:a xmlns:p${i}="urn:${i}"/></extensions>`))),
  "many tiny tracks": (n) => wrap(times(n * 20_000, () => '<trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk>'))
}
