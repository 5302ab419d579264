// Generated recordings, and the strays that receivers put into them.
import { DateTime } from "effect"
import { Gpx } from "effect-gpx"
import { T0 } from "./index.js"
import { randomFor } from "./mutate.js"

/** A point so many metres north and east of 47°N 11°E. */
export const fix = (north, east, seconds?, ele?) => ({
  lat: 47 + north / 111_171,
  lon: 11 + east / 76_056,
  ...(ele !== undefined && { ele }),
  ...(seconds !== undefined && { time: DateTime.unsafeMake(T0 + Math.round(seconds * 1000)) })
})

export const trackOf = (...segments) =>
  Gpx.make({ creator: "t", tracks: [{ segments: segments.map((points) => ({ points })) }] })

/** Points along a meridian: a leg of `seconds` at each of these speeds. */
export const atSpeeds = (speeds, seconds = 1, ele = (_) => undefined) => {
  let north = 0
  return [0, ...speeds].map((speed, i) => fix((north += speed * seconds), 0, i * seconds, ele(i)))
}

export const times = (count, value) => Array(count).fill(value)

/** A journey with stops, turns, hills and noise, by one means and at one rate of logging. */
export const journey = (seed) => {
  const below = randomFor(seed)
  below(2)
  const pick = (list) => list[below(list.length)]
  const noise = (size) => (size * (below(2001) + below(2001) - 2000)) / 1000
  const [top, interval, jitter] = [pick([1.4, 3, 9, 33, 70]), pick([1, 1, 2, 5, 15, 60]), pick([0, 0.5, 2])]
  let [north, east, ele, heading, speed, wanted, slope] = [0, 0, 700, 0, top, top, 0]
  return Array.from({ length: 80 + below(700) }, (_, i) => {
    for (let second = 0; second < interval; second++) {
      if (below(120) === 0)
        [wanted, slope] = [pick([0, top / 2, top, top]), pick([0, 0.06, -0.06]) / Math.max(1, top / 9)]
      speed += Math.max(-2, Math.min(1.5, wanted - speed))
      heading += noise(0.08)
      north += speed * Math.cos(heading)
      east += speed * Math.sin(heading)
      ele = Math.max(300, ele + speed * slope)
    }
    return fix(north + noise(jitter), east + noise(jitter), i * interval, ele + noise(jitter))
  })
}

const between = (a, b, share, changes) => ({
  ...a,
  time: DateTime.unsafeMake(Math.round(a.time.epochMillis + (b.time.epochMillis - a.time.epochMillis) * share)),
  ...changes
})
const shifted = (point, seconds, changes) => ({ ...point, time: DateTime.add(point.time, { seconds }), ...changes })
const insert = (points, index, count, changes) =>
  points.toSpliced(
    index,
    0,
    ...times(count, 0).map((_, i) => between(points[index - 1], points[index], (i + 1) / (count + 1), changes))
  )
const ZERO = { lat: 0, lon: 0, ele: 0 }

/** Each puts stray points into a recording. */
export const STRAYS = {
  "0,0 before the first lock": (points) => [
    ...times(200, 0).map((_, i) => shifted(points[0], i - 200, ZERO)),
    ...points
  ],
  "0,0 on the way": (points) => insert(insert(points, 60, 3, ZERO), 20, 1, ZERO),
  "0,0 with no time": (points) => points.toSpliced(30, 0, ZERO),
  "a cached first fix": (points) => [shifted(points[0], -2, { lat: points[0].lat + 0.2 }), ...points],
  "a cached fix that lasts": (points) => [
    ...times(20, 0).map((_, i) => shifted(points[0], i - 20, { lat: 46 })),
    ...points
  ],
  "a last fix far away": (points) => [...points, shifted(points.at(-1), 5, { lat: points.at(-1).lat + 0.2 })],
  "a cell tower": (points) => insert(points, 40, 3, { lon: points[40].lon + 0.3 }),
  "two towers": (points) =>
    insert(insert(points, 45, 1, { lat: points[45].lat - 0.3 }), 40, 2, { lon: points[40].lon + 0.3 }),
  "a frozen fix from elsewhere": (points) =>
    times(30, 0).reduce((all, _, i) => insert(all, 70 - i, 1, { lat: 46, lon: 10 }), points)
}
