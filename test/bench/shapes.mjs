// The spellings of a point that the benchmark uses. Each is modelled on a kind of export that is common.
const lines = (indent, ...rows) => rows.map((row) => `${" ".repeat(indent)}${row}\n`).join("")
const tag = (name, text) => `<${name}>${text}</${name}>`
const GARMIN = "http://www.garmin.com/xmlschemas/TrackPointExtension/v1"

const laidOut = ({ ele, lat, lon, time }, rest = "", gap = " ") =>
  lines(6, `<trkpt${gap}lat="${lat}"${gap}lon="${lon}">`) +
  lines(8, tag("ele", ele), tag("time", time)) +
  rest +
  lines(6, "</trkpt>")

const extensions = (inner) => lines(8, "<extensions>") + inner + lines(8, "</extensions>")

const garmin = (prefix, readings, declaration = "") =>
  lines(10, `<${prefix}:TrackPointExtension${declaration}>`) +
  lines(12, ...Object.entries(readings).map(([name, value]) => tag(`${prefix}:${name}`, value))) +
  lines(10, `</${prefix}:TrackPointExtension>`)

const sensors = (any) => garmin("ns3", { atemp: any(15, 20, 1), hr: any(120, 170), cad: any(75, 95) })

export const NAMESPACES = `xmlns="http://www.topografix.com/GPX/1/1" xmlns:ns3="${GARMIN}"`

/** Each takes the values of a point, and a function that gives any number in a range, with so many decimals. */
export const shapes = {
  // A phone logger: elevation and time.
  plain: (point) => laidOut(point),
  // A sports watch: Garmin's heart rate, cadence and temperature too.
  activity: (point, any) => laidOut(point, extensions(sensors(any))),
  // The same with a bare <power>, which breaks the schema at every point.
  power: (point, any) => laidOut(point, extensions(lines(10, tag("power", any(0, 400))) + sensors(any))),
  // A phone's health app: longitude first, and bare speed, course and accuracies.
  health: ({ ele, lat, lon, time }, any) => {
    const bare = { speed: any(3, 5, 6), course: any(0, 359, 6), hAcc: any(1, 4, 6), vAcc: any(1, 3, 6) }
    const inner = Object.entries(bare).map(([name, value]) => tag(name, value))
    return lines(
      6,
      `<trkpt lon="${lon}" lat="${lat}">${tag("ele", ele)}${tag("time", time)}${tag("extensions", inner.join(""))}</trkpt>`
    )
  },
  // A route planner: nothing but positions.
  planned: ({ lat, lon }) => lines(6, `<trkpt lat="${lat}" lon="${lon}"/>`),
  // Attributes on their own lines, namespaces declared in every point, and an empty element with attributes.
  watch: (point, any) => {
    const meta = `<app:meta xmlns:app="https://example.org/app" c="${any(0, 359, 1)}" s="${any(3, 5, 2)}" />`
    const inner = garmin("gpxtpx", { hr: any(120, 170) }, ` xmlns:gpxtpx="${GARMIN}"`) + lines(10, meta)
    return laidOut(point, extensions(inner), `\n${" ".repeat(8)}`)
  },
  // Time before elevation, spaces before the values, and CDATA.
  swapped: ({ ele, lat, lon, time }) =>
    lines(
      6,
      `<trkpt lat="${lat}" lon="${lon}">${tag("time", ` ${time}`)}${tag("ele", ` ${ele}`)}${tag("cmt", `<![CDATA[${time}]]>`)}</trkpt>`
    )
}
