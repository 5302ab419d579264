import { pipe } from "effect"
import { Edit, Gpx, Plot, Stats, Track } from "effect-gpx"
import { expect, it } from "vitest"

it("overflows nothing on a million points in a zigzag", () => {
  const points = Array.from({ length: 1e6 }, (_, i) => ({
    lat: (i % 2) * 1e-3 * (1 - i / 2e6),
    lon: i * 1e-5,
    ele: i % 7
  }))
  const doc = Gpx.make({ creator: "t", tracks: [Track.make({ segments: [{ points }] })] })
  const edited = pipe(
    Edit.merge(Edit.splitByDistance(doc, 1e7)),
    Edit.mergeTracks,
    Edit.mergeSegments,
    Edit.smoothElevation(),
    Edit.reverse,
    Edit.simplify(0.1)
  )
  expect(Stats.ofGpx(Gpx.storeBounds(edited)).trackPoints).toBe(1e6)
  expect(Plot.svg(doc).length).toBeLessThan(200_000)
})
