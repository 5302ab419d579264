// The operations whose time must grow in step with their input. Each prepares it, and gives the work to time.
const drain = ({ Effect, Stream }, stream) => Effect.runPromise(Stream.runDrain(stream))

const onDocument =
  (work, prepare = (gpx) => gpx) =>
  async (library) => {
    const input = prepare(await library.parse(), library)
    return () => work(input, library)
  }

const withHoles = (gpx, { Edit }) => {
  let i = 0
  return Edit.mapPoints(gpx, (point) => (i++ % 3 === 1 ? { ...point, time: undefined } : point))
}

export const operations = {
  "Parser.points": (it) => () => drain(it, it.Parser.points(it.bytes, { onWarning() {} })),
  "Parser.parse": (it) => async () => void (await it.parse()),
  "Writer.write": onDocument((gpx, it) => drain(it, it.Writer.write(gpx))),
  "Validation.validate": onDocument((gpx, it) => it.Validation.validate(gpx)),
  "Stats.ofGpx": onDocument((gpx, it) => it.Stats.ofGpx(gpx)),
  "Stats.profile": onDocument((gpx, it) => it.Stats.profile(gpx)),
  "Stats.splits": onDocument((gpx, it) => it.Stats.splits(gpx)),
  "Stats.climbs, on a converging sawtooth": onDocument(
    (gpx, it) => it.Stats.climbs(gpx, { raw: true }),
    (gpx, { Edit, Gpx }) => {
      let left = Gpx.pointCount(gpx)
      const all = left
      return Edit.mapPoints(gpx, (point) => ({ ...point, ele: 500 + (left-- % 2 ? 1 : -1) * (15 + (50 * left) / all) }))
    }
  ),
  "Stats.bestTimes": onDocument((gpx, it) => it.Stats.bestTimes(gpx)),
  "Columns.fromGpx": onDocument((gpx, it) => it.Columns.fromGpx(gpx)),
  "Edit.simplify": onDocument((gpx, it) => it.Edit.simplify(gpx, 5)),
  "Edit.shiftTimes": onDocument((gpx, it) => it.Edit.shiftTimes(gpx, { seconds: 60 })),
  "Edit.smoothElevation": onDocument((gpx, it) => it.Edit.smoothElevation(gpx)),
  "Edit.fillTimes": onDocument((gpx, it) => it.Edit.fillTimes(gpx), withHoles),
  "Edit.hide": onDocument((gpx, it) => it.Edit.hide(gpx, { lat: 47.2692, lon: 11.4041, radius: 500 })),
  "Edit.splitByDistance": onDocument((gpx, it) => it.Edit.splitByDistance(gpx, 1000)),
  "Edit.merge": onDocument((gpx, { Edit }) => Edit.mergeSegments(Edit.mergeTracks(Edit.merge([gpx, gpx])))),
  "GeoJson.fromGpx": onDocument((gpx, it) => it.GeoJson.fromGpx(gpx)),
  "GeoJson.toGpx": onDocument(
    (json, it) => it.GeoJson.toGpx(json),
    (gpx, it) => it.GeoJson.fromGpx(gpx)
  ),
  "Csv.write": onDocument((gpx, it) => drain(it, it.Csv.write(gpx))),
  "Plot.svg": onDocument((gpx, it) => it.Plot.svg(gpx))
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
