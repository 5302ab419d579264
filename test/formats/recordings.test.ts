import { Option } from "effect"
import { Sensors } from "effect-gpx"
import { describe, expect, it } from "vitest"
import {
  fit,
  fitMessage,
  imported,
  importError,
  kml,
  lineString,
  SAMPLES,
  shapeOf,
  tcx,
  trackpoint
} from "../support/imports.js"
import { write } from "../support/index.js"

describe("FIT", () => {
  const { record } = fitMessage
  const ride = fit(record(0, 47), record(1, 47.001), record(2, 47.002))

  it("has a track for each sport, a segment after each pause, and its cues as waypoints", async () => {
    const { doc, points, warnings } = await imported(SAMPLES.fit, { mode: "strict" })
    expect(shapeOf(doc)).toEqual([[1, 1], [1]])
    expect(doc.tracks.map(({ name, type }) => [name, type])).toEqual([
      ["Loop", "cycling"],
      ["Loop", "running"]
    ])
    expect(points.slice(0, 2)).toEqual([
      { lat: expect.closeTo(47.1, 6), lon: expect.closeTo(11, 6), name: "Bridge", type: "left" },
      {
        lat: expect.closeTo(47, 6),
        lon: expect.closeTo(11, 6),
        ele: 500.2,
        time: "2021-03-04T10:00:01.000Z",
        heartRate: 120,
        power: 200
      }
    ])
    expect(warnings).toEqual([])
    expect(write(doc, { bareExtensions: true })).toMatch(/<power>200<\/power>/)
    expect(write(doc)).toMatch(/<gpxpx:PowerInWatts>200</)
  })

  it("keeps the whole records of a file that was cut short, or never closed, in recover mode", async () => {
    for (const [bytes, count] of [
      [ride.subarray(0, -5), 2],
      [Buffer.from(ride.subarray(0, -2)).fill(0, 4, 8), 3]
    ]) {
      expect(await importError(bytes)).toMatchObject({ _tag: "InvalidValue", option: "mode" })
      const { codes, points } = await imported(bytes, { mode: "recover" })
      expect([points.length, codes]).toEqual([count, ["broken-structure"]])
    }
  })

  it("reads chained files, and warns of a wrong checksum", async () => {
    expect(shapeOf((await imported(Buffer.concat([ride, ride]))).doc)).toEqual([[3], [3]])
    const changed = Buffer.from(ride).fill(8, ride.length - 3, ride.length - 2)
    expect((await imported(changed)).codes).toEqual(["wrong-checksum"])
    expect((await importError(changed, { mode: "strict" })).message).toMatch(/checksum/)
  })

  it.each([[fit()], [fit(record(0, undefined, { hr: 100 }))]])("fails with no position %#", async (bytes) =>
    expect((await importError(bytes)).message).toMatch(/position/)
  )
})

describe("TCX", () => {
  it("makes a course a track, and its cues waypoints", async () => {
    const { doc, points, warnings } = await imported(SAMPLES.tcx, { mode: "strict" })
    expect([doc.tracks[0].name, warnings]).toEqual(["Loop", []])
    expect(points).toEqual([
      { lat: 47.1, lon: 11, name: "Bridge", type: "Left" },
      { lat: 47, lon: 11, time: "2021-03-04T10:00:00.000Z", heartRate: 120 },
      { lat: 47.001, lon: 11, ele: 500, power: 200 }
    ])
    expect((await imported(SAMPLES.tcx, { as: "route" })).doc.routes[0].points).toHaveLength(2)
  })

  it("starts a segment at a pause and not at a lap, and a track for each sport", async () => {
    const track = `<Track>${trackpoint(47)}${trackpoint()}</Track>`
    const { doc, warnings } = await imported(
      tcx(`<Activities><MultiSportSession><FirstSport><Activity Sport="Biking"><Lap>${track}</Lap><Lap>${track}${track}</Lap>
<Notes>Windy</Notes></Activity></FirstSport><NextSport><Transition>${track}</Transition>
<Activity Sport="Running"><Lap>${track}</Lap></Activity></NextSport></MultiSportSession></Activities>`)
    )
    expect(shapeOf(doc)).toEqual([[2, 1], [1], [1]])
    expect(doc.tracks).toMatchObject([{ type: "Biking", desc: "Windy" }, { type: "Transition" }, { type: "Running" }])
    expect(warnings).toMatchObject([{ code: "invalid-point", count: 5, line: 1 }])
  })
})

describe("KML", () => {
  const placemark = (body) => imported(kml(`<Placemark>${body}</Placemark>`))

  it("has tracks with their arrays, places with their data, and colours from later styles", async () => {
    const { doc, points } = await imported(SAMPLES.kml, { mode: "strict" })
    expect([doc.metadata.name, doc.tracks[0].name, Option.getOrNull(Sensors.color(doc.tracks[0]))]).toEqual([
      "Trip",
      "Up",
      "#00aa55"
    ])
    expect(points).toEqual([
      { lat: 47.1, lon: 11, name: "Hütte", desc: "Soup and beds", "+beds": "24" },
      { lat: 47, lon: 11, ele: 500, time: "2021-03-04T10:00:00.000Z", heartRate: 120 },
      { lat: 47.001, lon: 11, ele: 510, time: "2021-03-04T10:01:00.000Z" }
    ])
  })

  it("makes one track of the lines and rings of a placemark", async () => {
    const ring =
      "<Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 1,1 0,0</coordinates></LinearRing></outerBoundaryIs></Polygon>"
    const { doc } = await placemark(
      `<MultiGeometry>${lineString("1, 2 ,3\n4,5")}${ring}<Point><coordinates>1,2</coordinates></Point></MultiGeometry>`
    )
    expect([shapeOf(doc), doc.waypoints.length, doc.tracks[0].segments[0].points[0]]).toEqual([
      [[2, 4]],
      1,
      { lon: 1, lat: 2, ele: 3 }
    ])
  })

  it.each([
    ["1,2,0", "", {}],
    ["1,2,0", "absolute", { ele: 0 }],
    ["1,2,5", "relativeToGround", { "+altitudeAboveGround": "5" }]
  ])("takes only a real altitude for an elevation: %s %s", async (tuple, mode, more) =>
    expect((await placemark(lineString(tuple, `<altitudeMode>${mode}</altitudeMode>`))).points).toEqual([
      { lon: 1, lat: 2, ...more }
    ])
  )

  it.each([
    "11.1,47.1,600, 12.2,49.2,610,",
    "11.1, 47.1, 600,\n12.2, 49.2, 610",
    "11.1,47.1,\n12.2,49.2",
    "11.1,47.1,600,11.2,47.2,605,12.2,49.2,610",
    "11.1,47.1,11.2,47.2,12.2,49.2"
  ])("parts the positions of %j", async (text) => {
    const { points, warnings } = await placemark(lineString(text))
    expect([points[0], points.at(-1), warnings]).toMatchObject([{ lon: 11.1, lat: 47.1 }, { lon: 12.2, lat: 49.2 }, []])
  })

  it("makes up no position from a run that it cannot part", async () =>
    expect((await placemark(lineString("1,2 1.5,2,30,40,50,60,70,80,9,10,11,12"))).points).toEqual([
      { lon: 1, lat: 2 }
    ]))

  it("reads a model with its offset, and the time of the nearest folder that has one", async () => {
    const stamp = (day) => `<TimeStamp><when>2021-03-0${day}T10:00:00Z</when></TimeStamp>`
    const model = `<Model><altitudeMode>absolute</altitudeMode><gx:altitudeOffset>5</gx:altitudeOffset>
<Location><longitude>1</longitude><latitude>2</latitude><altitude>30</altitude></Location></Model>`
    const { points } = await imported(
      kml(`${stamp(1)}<Folder><Placemark>${model}</Placemark><Placemark>${stamp(2)}${model}</Placemark></Folder>`)
    )
    expect(points).toEqual([1, 2].map((day) => ({ lon: 1, lat: 2, ele: 35, time: `2021-03-0${day}T10:00:00.000Z` })))
  })

  it("warns of a bad tuple, of lists that differ in length, and of a link", async () => {
    expect((await placemark(lineString("1,2 x,y"))).warnings).toMatchObject([{ code: "invalid-point", line: 1 }])
    expect(
      (await placemark("<gx:Track><when>2021-03-04</when><gx:coord>1 2</gx:coord><gx:coord>1 3</gx:coord></gx:Track>"))
        .codes
    ).toEqual(["assumed"])
    expect((await importError(kml("<NetworkLink><Link><href>a.kml</href></Link></NetworkLink>"))).message).toMatch(
      /never followed/
    )
  })

  it("keeps the start of a track that was cut short, in recover mode", async () => {
    const cut = SAMPLES.kml.slice(0, SAMPLES.kml.indexOf("11 47.001"))
    expect((await imported(cut, { mode: "recover" })).points).toMatchObject([
      { lat: 47, time: "2021-03-04T10:00:00.000Z" }
    ])
  })
})
