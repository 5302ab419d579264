// A document in which every part has every field. Each part's `src` is its own label, such as "t1.2".
import { Gpx } from "effect-gpx"
import { everything, T0 } from "./index.js"
import { DateTime } from "effect"

const mark = (content) => [{ namespace: "urn:example:vendor", prefix: "v", name: "mark", content }]

const point = (src, north, east, seconds) => ({
  ...everything().waypoints[0],
  lat: 45 + north / 1000,
  lon: -30 + east / 1000,
  ele: 100 + north * north,
  time: DateTime.unsafeMake(T0 + seconds * 1000),
  // These labels differ only in their digits, so they protect no point from simplifying.
  ...Object.fromEntries(["name", "cmt", "desc"].map((key) => [key, `${key} ${north}${east}`])),
  src,
  extensions: mark(src)
})

const line = (label, east, start) => [0, 1, 2, 3].map((i) => point(`${label}.${i}`, i, east, start + 60 * i))

const header = (src, number) => ({
  ...Object.fromEntries(["name", "cmt", "desc", "type"].map((key) => [key, `${key} of ${src}`])),
  links: [{ href: `https://example.org/${src}`, text: src }],
  src,
  number,
  extensions: mark(src)
})

/** Lines of four points, 111 m and a minute apart. The second track is on the next day. */
export const rich = () =>
  Gpx.storeBounds({
    ...everything(),
    waypoints: [point("w0", 0, 0, 0), point("w1", 3, 5, 90_000)],
    routes: [{ ...header("r", 1), points: line("r", 1, 0) }],
    tracks: [
      {
        ...header("A", 2),
        segments: [
          { points: line("a", 2, 0), extensions: mark("a") },
          { points: line("b", 3, 3600), extensions: mark("b") }
        ]
      },
      { ...header("C", 3), segments: [{ points: line("c", 4, 86_400), extensions: mark("c") }] }
    ]
  })
