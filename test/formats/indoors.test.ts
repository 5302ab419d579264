import { Stats } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { fit, fitMessage, imported, importError, shapeOf, tcx, trackpoint } from "../support/imports.js"
import { T0 } from "../support/index.js"
import { workspace } from "../support/workspace.js"

const { record, timer } = fitMessage
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i)
const powerAt = (seconds) => (seconds >= 100 && seconds <= 200 ? 300 : 150)
const sample = (seconds, lat?) =>
  trackpoint(
    lat,
    `<Time>${new Date(T0 + seconds * 1000).toISOString()}</Time><HeartRateBpm><Value>130</Value></HeartRateBpm><Watts>${powerAt(seconds)}</Watts>`
  )
const activity = (lap) => tcx(`<Activities><Activity Sport="Biking"><Lap>${lap}</Lap></Activity></Activities>`)

/** Ten minutes with a pause in the middle, and a position from so many seconds on. */
const MAKERS = {
  fit: (fixAt = Infinity) => {
    const records = (from, to) =>
      range(from, to).map((i) => record(i, i < fixAt ? undefined : 47 + i / 1e5, { hr: 130, power: powerAt(i) }))
    return fit(...records(0, 300), timer(299, "stop"), timer(310, "start"), ...records(310, 601))
  },
  tcx: (fixAt = Infinity) => {
    const samples = (from, to) => range(from, to).map((i) => sample(i, i < fixAt ? undefined : 47 + i / 1e5))
    return activity(`<Track>${samples(0, 300).join("")}</Track><Track>${samples(310, 601).join("")}</Track>`)
  }
}

describe.each(Object.entries(MAKERS))("a workout in %s with no position", (_, make) => {
  it("keeps its samples on request", async () => {
    const { doc, points, warnings } = await imported(make(), { allowIndoor: "samples" })
    expect([shapeOf(doc), warnings]).toEqual([[[300, 291]], []])
    expect(points[100]).toEqual({ lat: 0, lon: 0, time: "2021-03-04T10:01:40.000Z", heartRate: 130, power: 300 })
    expect(Stats.bestPower(doc)).toContainEqual(expect.objectContaining({ seconds: 60, power: 300 }))
  })

  it("names the readings that it loses otherwise", async () => {
    expect((await imported(make(), { allowIndoor: true })).warnings).toMatchObject([
      { code: "skipped-content", message: expect.stringMatching(/^Heart rates .* power .*"samples"/) }
    ])
    expect((await importError(make(), { allowIndoor: "sample" })).message).toMatch(/allowIndoor must be/)
  })

  it.each([5, 400])("is read as usual if a fix comes after %i seconds", async (fixAt) =>
    expect(await imported(make(fixAt), { allowIndoor: "samples" })).toEqual(await imported(make(fixAt)))
  )

  it("has its time and sensors in info, and no points or distance", () => {
    const { run } = workspace({ a: make() })
    const found = JSON.parse(run("info a --json --best --splits km --raw").stdout)
    expect(found).toMatchObject({ trackPoints: 0, elapsedSeconds: 600, maxPower: 300, splits: [], warnings: [] })
    expect([found.distance, found.stoppedSeconds, found.bestPower[1].power]).toEqual([undefined, undefined, 300])
    expect(run("info a --table").stdout).toMatch(/\na .* 0:10:00/)
  })
})

it("shows how long a workout with only totals took", () => {
  const { run } = workspace({ a: activity("<TotalTimeSeconds>3000</TotalTimeSeconds>") })
  expect(run("info a").stdout).toMatch(/Time +0:50:00 on the timer/)
})
