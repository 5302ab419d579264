// Each edit runs on a document with every field. It must do what its row says, and leave all else equal.
import { DateTime, Duration, Either, Option } from "effect"
import { Edit, Gpx } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { T0 } from "../support/index.js"
import { rich } from "../support/rich.js"

const labels = (points) => points.map(({ src }) => src ?? "new").join(" ")

/** Where each point is, as in `w0 r(r.0 r.1) A(a.0 a.1|b.0)`. */
const outline = (doc) =>
  [
    labels(doc.waypoints),
    ...doc.routes.map(({ points, src }) => `${src}[${labels(points)}]`),
    ...doc.tracks.map(({ segments, src }) => `${src}(${segments.map(({ points }) => labels(points)).join("|")})`)
  ]
    .join(" ")
    .trim()
    .replace(/(\w)\.0 \1\.1 \1\.2 \1\.3/g, "$1")

/** The fields of each part, under its label. A segment's label is its extension. */
const partsOf = (doc) => {
  const { metadata, routes, tracks, waypoints: _, ...root } = doc
  const segments = tracks.flatMap((track) => track.segments).filter(({ extensions }) => extensions?.length === 1)
  return [
    ["document", root],
    ["metadata", { ...metadata, bounds: undefined }],
    ...[...routes, ...tracks].map(({ points: _, segments: __, ...header }) => [header.src, header]),
    ...segments.map(({ extensions }) => [`segment ${extensions[0].content}`, { extensions }]),
    ...Array.from(Gpx.points(doc), (point) => [point.src, point])
  ].filter(([label]) => label !== undefined)
}

/** The names of the fields that differ in any part that is left, as in `point.ele`. */
const changesIn = (docs) => {
  const before = new Map(partsOf(rich()))
  const changed = docs.flatMap(partsOf).flatMap(([label, now]) => {
    const old = before.get(label)
    const kind = "lat" in now ? "point" : "src" in now ? "header" : label.split(" ")[0]
    const keys = Object.keys({ ...old, ...now }).filter((key) => JSON.stringify(old[key]) !== JSON.stringify(now[key]))
    return keys.map((key) => `${kind}.${key}`)
  })
  return [...new Set(changed)].sort().join(" ")
}

const WHOLE = "w0 w1 r[r] A(a|b) C(c)"
const not = (label) => (part) => (part.src ?? part.extensions[0].content) !== label
const twice = (label) => (part) => (not(label)(part) ? [part] : [part, part])
const renamed = (part) => ({ ...part, name: "x" })
const instant = (seconds) => DateTime.unsafeMake(T0 + seconds * 1000)
const withHoles = (key) => Edit.mapPoints((it) => (it.src.endsWith(".1") ? { ...it, [key]: undefined } : it))

/** An edit that must take the labels of the parts away, after which they are put back. */
const relabelled = (edit) => (doc) => {
  const restored = (now, old) => {
    if (Array.isArray(now)) return now.map((it, i) => restored(it, old[i]))
    expect(now.src).toBeUndefined()
    const lists = ["waypoints", "routes", "tracks", "segments", "points"].filter((key) => key in now)
    const parts = lists.map((key) => [key, restored(now[key], old[key])])
    return { ...now, ...(old.src && { src: old.src }), ...Object.fromEntries(parts) }
  }
  return restored(edit(doc), doc)
}

const LAWS = [
  ["slice", Edit.slice({ from: 150, to: 500 }), "w0 w1 r[r] A(new a.2 a.3|b.0 b.1 new)"],
  ["resample", Edit.resample(200), "w0 w1 r[r.0 new r.3] A(a.0 new a.3|b.0 new b.3) C(c.0 new c.3)"],
  ["resampleTime", Edit.resampleTime(120), "w0 w1 r[r.0 r.2 r.3] A(a.0 a.2 a.3|b.0 b.2 b.3) C(c.0 c.2 c.3)"],
  [
    "splitByGap of distance",
    Edit.splitByGap({ distance: 200 }),
    "w0 w1 r[r] A(a) / A(b) / C(c)",
    "document.extensions"
  ],
  ["mapPoints", Edit.mapPoints(renamed), WHOLE, "point.name"],
  ["mapWaypoints", Edit.mapWaypoints(renamed), WHOLE, "point.name"],
  ["mapRoutes", Edit.mapRoutes(renamed), WHOLE, "header.name"],
  ["mapTracks", Edit.mapTracks(renamed), WHOLE, "header.name"],
  ["mapSegments", Edit.mapSegments((it) => ({ ...it, points: it.points.slice(3) })), "w0 w1 r[r] A(a.3|b.3) C(c.3)"],
  ["filterPoints", Edit.filterPoints(not("r.1")), "w0 w1 r[r.0 r.2 r.3] A(a|b) C(c)"],
  ["filterWaypoints", Edit.filterWaypoints(not("w1")), "w0 r[r] A(a|b) C(c)"],
  ["filterRoutes", Edit.filterRoutes(not("r")), "w0 w1 A(a|b) C(c)"],
  ["filterTracks", Edit.filterTracks(not("A")), "w0 w1 r[r] C(c)"],
  ["filterSegments", Edit.filterSegments(not("a")), "w0 w1 r[r] A(b) C(c)"],
  ["flatMapPoints", Edit.flatMapPoints(twice("c.3")), "w0 w1 r[r] A(a|b) C(c c.3)"],
  ["flatMapWaypoints", Edit.flatMapWaypoints(twice("w0")), "w0 w0 w1 r[r] A(a|b) C(c)"],
  ["flatMapRoutes", Edit.flatMapRoutes(twice("r")), "w0 w1 r[r] r[r] A(a|b) C(c)"],
  ["flatMapTracks", Edit.flatMapTracks(twice("C")), `${WHOLE} C(c)`],
  ["flatMapSegments", Edit.flatMapSegments(twice("b")), "w0 w1 r[r] A(a|b|b) C(c)"],
  [
    "tryMapPoints",
    (doc) => Edit.tryMapPoints(doc, (it, i) => Either.right({ ...it, ele: i })).right,
    WHOLE,
    "point.ele"
  ],
  [
    "dropStrays",
    (doc) => Edit.dropStrays(Edit.flatMapPoints(doc, (it) => (it.src === "a.1" ? [it, { lat: 0, lon: 0 }] : [it]))),
    WHOLE
  ],
  ["trim", Edit.trim({ start: 150, end: 350 }), "w0 w1 r[r] A(new a.2 a.3|b.0 b.1 b.2 new)"],
  ["trimTime", Edit.trimTime({ start: 3660, end: Duration.minutes(1) }), "w0 w1 r[r] A(b.1 b.2 b.3) C(c.0 c.1 c.2)"],
  ["setTimes", Edit.setTimes({ start: "2030-01-01", speed: 5 }), WHOLE, "point.time"],
  ["addReadings", Edit.addReadings([{ time: instant(60), heartRate: 99 }]), WHOLE, "point.extensions"],
  ["mirrorTimes", Edit.mirrorTimes, WHOLE, "point.time"],
  ["sortByTime", (doc) => Edit.sortByTime({ ...doc, tracks: doc.tracks.toReversed() }), WHOLE],
  ["rename", Edit.rename("x"), WHOLE, "header.name metadata.name"],
  [
    "stripText",
    relabelled(Edit.stripText),
    WHOLE,
    "header.cmt header.desc header.links header.name metadata.author metadata.copyright metadata.desc metadata.keywords metadata.links metadata.name point.cmt point.desc point.links point.name"
  ],
  ["simplify to a budget", Edit.simplify({ maxPoints: 8 }), "w0 w1 r[r.0 r.3] A(a.0 a.3|b.0 b.3) C(c.0 c.3)"],
  ["simplify with the profile", Edit.simplify({ tolerance: 5, elevation: 0.5 }), WHOLE],
  ["cropByTime to a day", Edit.cropByTime({ on: "2021-03-05" }), "w1 C(c)"],
  [
    "splitByDistance into stages that meet",
    Edit.splitByDistance({ distance: 500, connect: true }),
    "w0 r[r] A(a|b.0 b.1 new) / A(new b.2 b.3) C(c.0 c.1 c.2 new) / w1 C(new c.3)",
    "document.extensions"
  ],
  ["dropEmpty", Edit.dropEmpty, WHOLE],
  ["reverse", Edit.reverse, "w0 w1 r[r.3 r.2 r.1 r.0] C(c.3 c.2 c.1 c.0) A(b.3 b.2 b.1 b.0|a.3 a.2 a.1 a.0)"],
  ["shiftTimes", Edit.shiftTimes({ seconds: 1 }), WHOLE, "metadata.time point.time"],
  ["stripTimes", Edit.stripTimes, WHOLE, "metadata.time point.time"],
  [
    "stripExtensions",
    Edit.stripExtensions,
    WHOLE,
    "document.extensions header.extensions metadata.extensions point.extensions"
  ],
  ["fillTimes", (doc) => Edit.fillTimes(withHoles("time")(doc)), WHOLE],
  ["fillElevations", (doc) => Edit.fillElevations(withHoles("ele")(doc)), WHOLE, "point.ele"],
  ["smoothElevation", Edit.smoothElevation(), WHOLE, "point.ele"],
  ["simplify", Edit.simplify(5), "w0 w1 r[r.0 r.3] A(a.0 a.3|b.0 b.3) C(c.0 c.3)"],
  ["cropByTime", Edit.cropByTime({ from: instant(60), to: instant(3600) }), "r[r.1 r.2 r.3] A(a.1 a.2 a.3|b.0)"],
  [
    "cropByBox",
    Edit.cropByBox({ minlat: 45, maxlat: 45.0015, minlon: -30, maxlon: -29.9975 }),
    "w0 r[r.0 r.1] A(a.0 a.1)"
  ],
  ["hide", Edit.hide({ lat: 45.001, lon: -29.9985, radius: 50 }), "w0 w1 r[r.0 r.2 r.3] A(a.0|a.2 a.3|b) C(c)"],
  ["hideEnds", Edit.hideEnds(20), "w0 w1 r[r.1 r.2] A(a.1 a.2 a.3|b.0 b.1 b.2) C(c.1 c.2)"],
  ["mergeTracks", Edit.mergeTracks, "w0 w1 r[r] A(a|b|c)", "header.extensions header.links"],
  ["mergeSegments", Edit.mergeSegments, "w0 w1 r[r] A(a b) C(c)"],
  ["merge", (doc) => Edit.merge([doc, Gpx.make({ creator: "other", tracks: doc.tracks.slice(1) })]), `${WHOLE} C(c)`],
  ["routesToTracks", Edit.routesToTracks, "w0 w1 A(a|b) C(c) r(r)"],
  ["tracksToRoutes", Edit.tracksToRoutes, "w0 w1 r[r] A[a b] C[c]", "header.extensions"],
  ["waypointsToTrack", (doc) => Edit.waypointsToTrack(doc).right, "r[r] A(a|b) C(c) undefined(w0 w1)"],
  ["splitByTrack", Edit.splitByTrack, "w0 w1 r[r] A(a|b) / C(c)", "document.extensions"],
  ["splitByDay", Edit.splitByDay(), "w0 w1 r[r] A(a|b) / C(c)", "document.extensions"],
  ["splitByGap", Edit.splitByGap(600), "w0 w1 r[r] A(a) / A(b) / C(c)", "document.extensions"],
  [
    "splitByDistance",
    Edit.splitByDistance(500),
    "w0 w1 r[r] A(a|b.0 b.1) / A(b.2 b.3) C(c.0 c.1 c.2) / C(c.3)",
    "document.extensions"
  ]
]

describe.each(LAWS)("%s", (_, edit, expected, changes = "") => {
  const input = rich()
  const docs = [edit(input)].flat()

  it("puts each point where it belongs", () => expect(docs.map(outline).join(" / ")).toBe(expected))

  it("changes no field that it is not about, and not its input", () => {
    expect(changesIn(docs)).toBe(changes)
    expect(input).toEqual(rich())
  })

  it("keeps the stored bounds true", () => {
    for (const doc of docs) expect(Option.some(doc.metadata.bounds)).toEqual(Gpx.bounds(doc))
  })
})

it("covers every edit of a document", () => {
  const others = ["routeToTrack", "trackToRoute"]
  expect(new Set([...LAWS.map(([name]) => name.split(" ")[0]), ...others])).toEqual(new Set(Object.keys(Edit)))
})
