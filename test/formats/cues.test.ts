// A wrong turn is worse than none.
import { Edit, Gpx } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { courseOf, north } from "../support/courses.js"
import { gpx as gpxText, read } from "../support/index.js"
import { randomFor } from "../support/mutate.js"
import { fix, times, trackOf } from "../support/recordings.js"

const cuesOf = async (gpx) =>
  (await courseOf(gpx)).cues.map(({ distance, type }) => [Math.round(distance / 50) * 50, type])

const BLOCK = 200
const HEADINGS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1]
]
const TURNS = [undefined, "right", "u_turn", "left"]

/** A way through a few blocks of a town, so that it has loops and spurs. Each junction has the turn that is made there. */
const planOf = (seed) => {
  const below = randomFor(seed)
  below(2)
  const junctions = [{ y: 0, x: 0 }]
  let heading = below(4)
  for (let left = 4 + below(20); left > 0; left--) {
    const last = junctions.at(-1)
    const turn = junctions.length === 1 ? 0 : [0, 1, 1, 3, 3, 2][below(6)]
    heading = (heading + turn) % 4
    last.type = TURNS[turn]
    junctions.push({ y: last.y + HEADINGS[heading][0], x: last.x + HEADINGS[heading][1] })
  }
  return junctions
}

const pointOf = ({ type, x, y }) => ({ ...fix(BLOCK * y, BLOCK * x), ...(type && { type }) })
const lineOf = (plan) =>
  plan.flatMap(({ x, y }, i) => {
    const last = plan[i - 1]
    return (last ? [0.25, 0.5, 0.75, 1] : [1]).map((it) =>
      pointOf({ x: x - (1 - it) * (x - (last?.x ?? 0)), y: y - (1 - it) * (y - (last?.y ?? 0)) })
    )
  })
const turnsOf = (plan) => plan.filter(({ type }) => type).map(pointOf)

const LAYOUTS = {
  "on a route's points": (plan) => Gpx.make({ creator: "t", routes: [{ points: plan.map(pointOf) }] }),
  "on a track's points": (plan) => trackOf(lineOf(plan).map((it, i) => (i % 4 === 0 ? pointOf(plan[i / 4]) : it))),
  "on waypoints": (plan) => ({ ...trackOf(lineOf(plan)), waypoints: turnsOf(plan) }),
  "in a route beside the track": (plan) => ({ ...trackOf(lineOf(plan)), routes: [{ points: turnsOf(plan) }] })
}

describe.each(Object.entries(LAYOUTS))("turns %s", (_, documentOf) => {
  it("are each told once, and to the side that the line takes, forwards and reversed", async () => {
    for (let seed = 0; seed < 60; seed++) {
      const plan = planOf(seed)
      const expected = (junctions, sides = {}) =>
        junctions.flatMap(({ type }, i) => (type ? [[BLOCK * i, sides[type] ?? type]] : []))
      expect(await cuesOf(documentOf(plan)), `seed ${seed}`).toEqual(expected(plan))
      expect(await cuesOf(Edit.reverse(documentOf(plan))), `seed ${seed}, reversed`).toEqual(
        expected(plan.toReversed(), { left: "right", right: "left" })
      )
    }
  })
})

const corner = [fix(0, 0), fix(500, 0), fix(500, -500)]
const withTurn = (fields) => ({ ...trackOf(corner), waypoints: [{ ...corner[1], ...fields }] })
const locus = (content) => ({
  extensions: [{ namespace: "http://www.locusmap.eu", prefix: "locus", name: "rtePointAction", content }]
})

it.each([
  [{ sym: "TL" }, "left", "right"],
  [{ type: "TSLL" }, "slight_left", "slight_right"],
  [{ type: "TSHL" }, "sharp_left", "sharp_right"],
  [{ sym: "Left" }, "left", "right"],
  [{ type: "KL" }, "left_fork", "generic"],
  [{ type: "RNDB3" }, "generic", "generic"],
  [locus("5"), "sharp_left", "sharp_right"],
  [{ type: "4th Category" }, "fourth_category", "fourth_category"],
  [{ type: "Hors Category" }, "hors_category", "hors_category"]
])("takes %j for %s, and for %s on the way back", async (fields, there, back) =>
  expect([await cuesOf(withTurn(fields)), await cuesOf(Edit.reverse(withTurn(fields)))]).toEqual([
    [[500, there]],
    [[500, back]]
  ])
)

it("takes OsmAnd's turns from the list of a segment", async () => {
  const points = corner.map(({ lat, lon }) => `<trkpt lat="${lat}" lon="${lon}"/>`).join("")
  const route =
    '<o:route><o:segment startTrkptIdx="0" turnType="C"/><o:segment startTrkptIdx="1" turnType="TL"/></o:route>'
  const text = gpxText(
    `<trk><trkseg>${points}<extensions>${route}</extensions></trkseg></trk>`,
    ' xmlns:o="https://osmand.net"'
  )
  expect(await cuesOf(read(text).doc)).toEqual([[500, "left"]])
})

it("tells no turn that the line does not make, and no stale name", async () => {
  const { cues, warnings } = await courseOf(withTurn({ type: "Right", name: "Mill" }))
  expect([cues, warnings]).toEqual([[], [expect.stringMatching(/does not make these turns.*"Mill"/)]])
  expect((await courseOf(Edit.reverse(withTurn({ type: "Left", name: "Turn left" })))).cues).toMatchObject([
    { type: "right", name: "right" }
  ])
})

it("puts a cue on the nearest of the legs that pass it", async () => {
  const gpx = {
    ...trackOf(north(...times(60, 0).map((_, i) => 10 * i))),
    waypoints: [{ ...fix(303, 5), name: "Well" }]
  }
  expect((await courseOf(gpx)).cues.map(({ distance }) => Math.round(distance))).toEqual([303])
})

it.each([
  [200, 0],
  [201, 1]
])("with %i cues gives %i warnings", async (count, warnings) => {
  const waypoints = times(count, 0).map((_, i) => ({ ...fix(100 * i, 0), name: "Post" }))
  expect((await courseOf({ ...trackOf(north(0, 30_000)), waypoints })).warnings).toHaveLength(warnings)
})

it("drops from a reversed point the turns that the way back does not have", () => {
  const reversed = (fields) => Edit.reverse(withTurn(fields)).waypoints[0]
  for (const fields of [{ type: "RNDB3" }, { sym: "KL" }, locus("29")]) expect(reversed(fields)).toEqual(corner[1])
})

it("gives a cue the time at which the course gets there", async () => {
  const { cues, records } = await courseOf(withTurn({ type: "left" }), { speed: 10 })
  expect(cues[0].timestamp - records[0].timestamp).toBe(50_000)
})

it.each([
  ["Turn left onto Main Street", "left", []],
  ["Left onto Main St", "left", []],
  ["Turn sharp left at the mill", "sharp_left", []],
  ["Left to Rot", "generic", [[500, "generic"]]]
])("takes the name %s for %s, and tells no wrong turn on the way back", async (name, type, back) =>
  expect([await cuesOf(withTurn({ name })), await cuesOf(Edit.reverse(withTurn({ name })))]).toEqual([
    [[500, type]],
    back
  ])
)
