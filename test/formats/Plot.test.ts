import { GeoJson, Gpx, Plot, Stats, Waypoint } from "effect-gpx"
import { expect, it } from "vitest"
import { at, docOf, everything, fixture, fixtureNames, read } from "../support/index.js"
import { checkWellFormed } from "../support/saxes.js"

it("draws well-formed SVG of every fixture, and of odd documents", () => {
  const odd = [
    docOf(),
    docOf([at(0)]),
    docOf([
      [90, 0, 5],
      [89.9, 100, 5]
    ]),
    docOf([
      [0, 0, 1e308],
      [1, 1, -1e308]
    ])
  ]
  const docs = fixtureNames
    .filter((name) => !name.includes("html"))
    .map((name) => read(fixture(name), { mode: "recover" }).doc)
  for (const doc of [...odd, ...docs]) {
    checkWellFormed(Plot.svg(doc))
    expect(Plot.svg(doc)).not.toMatch(/NaN|Infinity|undefined|href/)
  }
})

it("labels its axes in the units asked for, and keeps a name as text", () => {
  const svg = Plot.svg(Gpx.withName(everything(), "<script>\x01"), { units: "imperial" })
  for (const text of ["Elevation (ft)", "Distance (ft)", "&lt;script&gt;"]) expect(svg).toContain(text)
})

it("has a scale bar that fits the outline, across the antimeridian too", () => {
  const svg = Plot.svg(
    docOf([
      [60, 179.9],
      [60, -179.9]
    ])
  )
  const [, from, to] = /class="outline".*\n.*M([\d.]+) .*L([\d.]+) [\d.]+"/.exec(svg)
  const [, bar, kilometres] = /class="scale".*v5h([\d.]+).*>([\d.]+) km</.exec(svg)
  expect(((to - from) / bar) * kilometres).toBeCloseTo(11.16, 1)
})

it("stays small with very many segments and waypoints", () => {
  const points = Array.from({ length: 50_000 }, (_, i) => Waypoint.unsafeMake([Math.sin(i), Math.sin(i * i)]))
  const doc = Gpx.make({
    creator: "t",
    waypoints: points,
    tracks: points.map((point, i) => ({ segments: [{ points: [point, points[i >> 1]] }] }))
  })
  expect(Plot.svg(doc).length).toBeLessThan(250_000)
})

it("gives each track its own colour, the file's if it has one, and a legend", () => {
  const [plain] = docOf([at(0), at(1)]).tracks
  const doc = { ...everything(), routes: [], tracks: [plain, { ...plain, name: "<b>" }, ...everything().tracks] }
  const legend = /class="legend">([^]*?)<\/g>/.exec(Plot.svg(doc))[1]
  const entries = Array.from(
    legend.matchAll(/stroke="(#\w+)".*>(.*)<\/text>/g),
    ([, color, name]) => `${color} ${name}`
  )
  expect(entries).toEqual(["#d1441e Track 1", "#2563a8 &lt;b&gt;", "#00aa55 Track"])
  expect(Plot.svg(docOf([at(0), at(1)]))).not.toContain("legend")
})

it("follows the road of a Garmin route, as GeoJSON and the extent do", () => {
  const { doc } = read(fixture("jobs/basecamp-route-shape.gpx"))
  expect(/class="outline".*\n(.*)/.exec(Plot.svg(doc))[1].match(/L/g)).toHaveLength(6)
  expect([GeoJson.fromGpx(doc).features[0].geometry.coordinates.length, Stats.ofGpx(doc).extent.east]).toEqual([
    7, 11.0131482
  ])
})
