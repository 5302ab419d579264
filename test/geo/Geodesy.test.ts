import { Effect, Either, FastCheck as fc, pipe, Stream } from "effect"
import { Geodesy, Projection, Units } from "effect-gpx"
import GeographicLib from "geographiclib-geodesic"
import { expect, it } from "vitest"

// From GeographicLib: echo LAT1 LON1 LAT2 LON2 | GeodSolve -i -p 6 [-e A F]
it.each([
  ["WGS84", 47.2692124, 11.4041024, 47.3502, 11.70584, 68.3533273, 24528.356073],
  ["WGS84", 0, 0, 0, -180, 0.0, 20003931.458625],
  ["WGS84", 0, 0, 0.5, 179.7, 15.55688279, 19944127.42075],
  ["WGS84", 90, 0, -90, 0, 180.0, 20003931.458625],
  ["WGS84", -30, 20, 29.9, -160.2, 161.89052474, 19989832.82761],
  ["WGS84", 89.9, 10, 89.9, -170, 0.0, 22338.795683],
  ["WGS84", 10, 179.999, 10, -179.999, 89.99982635, 219.278728],
  ["WGS84", -41.32, 174.81, 40.96, -5.5, 161.06766999, 19959679.267354],
  ["WGS84", 45, 7, 45.00001, 7.00001, 35.35529674, 1.362611],
  ["IERS1989", 47.2692124, 11.4041024, 47.3502, 11.70584, 68.35332735, 24528.352253],
  ["IERS1989", -41.32, 174.81, 40.96, -5.5, 161.06767655, 19959676.114366],
  ["IERS2003", 47.2692124, 11.4041024, 47.3502, 11.70584, 68.35332747, 24528.354627],
  ["IERS2003", -41.32, 174.81, 40.96, -5.5, 161.06769358, 19959677.930778]
])("on %s, from %d, %d to %d, %d", (name, lat1, lon1, lat2, lon2, bearing, distance) => {
  const [from, to, options] = [{ lat: lat1, lon: lon1 }, { lat: lat2, lon: lon2 }, { ellipsoid: Geodesy[name] }]
  expect(Geodesy.distance(from, to, options)).toBeCloseTo(distance, 5)
  expect(pipe(from, Geodesy.bearing(to, options))).toBeCloseTo(bearing, 6)
  expect(Geodesy.distance(Geodesy.destination(from, { bearing, distance, ...options }), to)).toBeLessThan(0.002)
})

it("measures short legs as GeographicLib does, to a tenth of a micrometre", () => {
  const [latitude, step] = [fc.integer({ min: -8999, max: 8999 }), fc.integer({ min: -1100, max: 1100 })]
  fc.assert(
    fc.property(latitude, step, step, (hundredths, north, east) => {
      const [from, to] = [
        { lat: hundredths / 100, lon: 7 },
        { lat: hundredths / 100 + north / 1e6, lon: 7 + east / 1e6 }
      ]
      const { s12 } = GeographicLib.Geodesic.WGS84.Inverse(from.lat, from.lon, to.lat, to.lon)
      return Math.abs(Geodesy.distance(from, to) - s12) < 1e-7
    }),
    { seed: 4, numRuns: 20_000 }
  )
})

it("measures paths and tours, of arrays and of streams", () => {
  const options = { ellipsoid: Geodesy.unsafeEllipsoid({ a: 2 / Math.PI, f: 0 }) }
  const octant = [
    { lat: 0, lon: 0, ele: 0 },
    { lat: 0, lon: 90, ele: 0.75 },
    { lat: 90, lon: 0 }
  ]
  for (const [measure, sink, length] of [
    [Geodesy.pathLength, Geodesy.pathLengthSink, 2],
    [Geodesy.pathLength3d, Geodesy.pathLength3dSink, 2.25],
    [Geodesy.tourLength, Geodesy.tourLengthSink, 3]
  ]) {
    expect(measure(octant, options)).toBeCloseTo(length, 12)
    expect(Effect.runSync(Stream.run(Stream.fromIterable(octant), sink(options)))).toBeCloseTo(length, 12)
    expect(pipe([], measure())).toBe(0)
  }
  expect(Geodesy.distance3d(octant[0], octant[1], options)).toBeCloseTo(1.25, 12)
  expect(Either.isLeft(Geodesy.ellipsoid({ a: 6378137, f: 298.257 }))).toBe(true)
})

it("projects to Earth-centred XYZ as GeographicLib's CartConvert does, and back", () => {
  const xyz = Projection.toXyz({ lat: 47.2692124, lon: 11.4041024, ele: 574 })
  expect([xyz.x, xyz.y, xyz.z]).toEqual([4250532.1045, 857374.3287, 4662546.6381].map((it) => expect.closeTo(it, 3)))
  for (const lat of [-90, -33, 0, 47, 90]) {
    const back = Projection.fromXyz(Projection.toXyz({ lat, lon: -120, ele: 9000 }))
    expect(back).toEqual({ lat: expect.closeTo(lat, 10), lon: expect.closeTo(-120, 10), ele: expect.closeTo(9000, 6) })
  }
})

it("projects to Web Mercator and back", () => {
  expect(Projection.toWebMercator({ lat: 90, lon: -180 })).toEqual({
    x: expect.closeTo(-20037508.343, 2),
    y: expect.closeTo(20037508.343, 2)
  })
  expect(Projection.fromWebMercator(Projection.toWebMercator({ lat: 47, lon: 11 }))).toEqual({
    lat: expect.closeTo(47, 10),
    lon: expect.closeTo(11, 10)
  })
})

it.each([
  [Units.length, "mi", "yd", 1760],
  [Units.length, "fathom", "ft", 6],
  [Units.length, "ft", "in", 12],
  [Units.length, "nmi", "cable", 10],
  [Units.length, "mi", "km", 1.609344],
  [Units.speed, "kn", "km/h", 1.852],
  [Units.speed, "mph", "m/s", 0.44704]
])("converts (%#)", (convert, from, to, factor) => expect(convert(1, from, to)).toBeCloseTo(factor, 10))
