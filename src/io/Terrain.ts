/** Elevations from a model of the terrain, for routes that were drawn and so have none. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"
import { HttpClient } from "#runtime/client"
import * as Either from "#runtime/Either"
import { FileSystem, Path } from "#runtime/platform"
import { makeSemaphore, type ServiceKey, serviceKey } from "#runtime/renamed"
import { someLeg } from "../analysis/filter/sample.js"
import { isZero } from "../analysis/filter/zeros.js"
import { linesOf, stepsOf } from "../analysis/walk/lines.js"
import { mapPoints } from "../edit/internal/traverse.js"
import { roughDistance } from "../geo/internal/roughDistance.js"
import { issueOf } from "../issues/fault.js"
import { deliver, type WarningOptions } from "../issues/warnings.js"
import type { LatLon } from "../model/Coordinate.js"
import { type Gpx, points } from "../model/Gpx.js"
import { type InvalidValue, IoError } from "../model/GpxError.js"
import { attempt } from "../model/internal/arguments.js"
import { DOCUMENT, type WithOptions, withOptions } from "../model/internal/dual.js"
import { withField } from "../model/internal/updates.js"
import type { Issue } from "../model/Issue.js"
import type { Waypoint } from "../model/Waypoint.js"
import { type Services, writeBytes } from "./GpxFile.js"
import { fileError } from "./internal/errors.js"
import { doubtsIn } from "./terrain/doubts.js"
import { fromFolder } from "./terrain/folder.js"
import type { Load } from "./terrain/load.js"
import { type FetchOptions, fromUrl } from "./terrain/server.js"
import { spotsOf, Tile } from "./terrain/tile.js"

/** A source of elevations. Provide your own to use another model, or a web service. */
export interface Service {
  /** The metres above sea level at each position, or `undefined` where it has none. It may say why through `warn`. */
  readonly elevations: (
    positions: ReadonlyArray<LatLon>,
    warn: (problem: string) => void
  ) => Effect.Effect<ReadonlyArray<number | undefined>, IoError>
}

/** What a program needs in order to {@link fill}. */
export interface Terrain {
  readonly _: unique symbol
}

/** The key of the service. */
export const Terrain: ServiceKey<Terrain, Service> = serviceKey("effect-gpx/Terrain")

/** How many tiles are held between calls. One of 1 arc second takes 26 MB. */
const HELD = 4

const lackOf = (tile: Tile | IoError | undefined): string =>
  tile === undefined ? "is missing" : tile instanceof Tile ? "has a void" : "is missing, or the server refuses it"

const ofTiles = (load: Load): Effect.Effect<Service> =>
  Effect.map(makeSemaphore(1), (turn) => {
    const held = new Map<string, Tile | IoError | undefined>()
    /** Once the source has given a tile, its refusal of another is taken for open sea. */
    let hasGivenTile = false
    const tileOf: Load = (name) =>
      Effect.gen(function* () {
        const tile = held.has(name) ? held.get(name) : yield* load(name)
        hasGivenTile ||= tile instanceof Tile
        if (tile instanceof IoError && !hasGivenTile) return tile
        held.delete(name)
        held.set(name, tile)
        for (const oldest of [...held.keys()].slice(0, -HELD)) held.delete(oldest)
        return tile
      }).pipe(turn.withPermits(1))
    return {
      // Positions are taken tile by tile, so that each is loaded once, however often the path comes back to it.
      elevations: (positions, warn) =>
        Effect.gen(function* () {
          const byTile = Arr.groupBy(
            positions.flatMap((position, index) => spotsOf(position).map((spot) => [index, spot] as const)),
            ([, spot]) => spot.tile
          )
          const found = positions.map((): number | undefined => undefined)
          const lacks = new Map<number, string>()
          let refusal: IoError | undefined
          for (const [name, all] of Object.entries(byTile)) {
            const spots = all.filter(([index]) => found[index] === undefined)
            const tile = spots.length === 0 ? undefined : yield* tileOf(name)
            if (tile instanceof IoError) refusal ??= tile
            for (const [index, spot] of spots) {
              found[index] = tile instanceof Tile ? tile.elevationAt(spot) : undefined
              if (found[index] !== undefined) lacks.delete(index)
              else if (!lacks.has(index)) lacks.set(index, `The terrain tile ${name} ${lackOf(tile)}`)
            }
          }
          if (refusal !== undefined && !hasGivenTile) return yield* refusal
          for (const [lack, { length }] of Object.entries(Arr.groupBy(lacks.values(), (it) => it)))
            warn(`${lack}, so ${length} ${length === 1 ? "point" : "points"} got no elevation`)
          return found
        })
    }
  })

/** The terrain in a folder of SRTM's `.hgt` tiles, at 1 or 3 arc seconds, which may be gzipped, or zipped alone or by region. */
export const layerFolder = (folder: string): Layer.Layer<Terrain, never, FileSystem> =>
  Layer.effect(
    Terrain,
    Effect.flatMap(FileSystem, (fs) => ofTiles(fromFolder(fs, folder)))
  )

/** How to fetch tiles, and where to keep them. */
export interface UrlOptions extends FetchOptions {
  /** A folder in which each tile is kept, so that it is fetched only once. */
  readonly cache?: string | undefined
}

const cachedIn = (folder: string, load: Load): Effect.Effect<Load, never, Services> =>
  Effect.gen(function* () {
    const [fs, path] = [yield* FileSystem, yield* Path]
    const loadKept = fromFolder(fs, folder)
    return (name: string) =>
      Effect.gen(function* () {
        yield* Effect.mapError(fs.makeDirectory(folder, { recursive: true }), fileError("write", folder))
        const kept = yield* loadKept(name)
        const tile = kept ?? (yield* load(name))
        if (kept === undefined && tile instanceof Tile)
          yield* writeBytes(`${folder}/${name}.hgt`, Stream.succeed(tile.bytes))
        return tile
      }).pipe(Effect.provideService(FileSystem, fs), Effect.provideService(Path, path))
  })

/**
 * The terrain in `.hgt` tiles on a server. In the URL, `{tile}` stands for a name such as `N43E007`, and `{lat}` for its
 * start, `N43`. A URL with no `{tile}` is that of a folder laid out as `{lat}/{tile}.hgt.gz`. Its query, and its name and password, are sent and never shown.
 */
export function layerUrl(url: string, options?: FetchOptions): Layer.Layer<Terrain, InvalidValue, HttpClient>
export function layerUrl(url: string, options: UrlOptions): Layer.Layer<Terrain, InvalidValue, HttpClient | Services>
export function layerUrl(
  url: string,
  options: UrlOptions = {}
): Layer.Layer<Terrain, InvalidValue, HttpClient | Services> {
  return Layer.effect(
    Terrain,
    Effect.gen(function* () {
      const client = yield* HttpClient
      const load = yield* Either.toEffect(attempt(() => fromUrl(client, url, options)))
      return yield* ofTiles(options.cache === undefined ? load : yield* cachedIn(options.cache, load))
    })
  )
}

/** Which elevations to set. */
export interface FillOptions extends Pick<WarningOptions, "onWarning"> {
  /** Whether recorded elevations are replaced too. They are usually better than those of a model. */
  readonly replace?: boolean | undefined
}

/** The metres of a leg that may hide a hill. */
const LONG_LEG = 1000

const warningsAbout = (
  gpx: Gpx,
  filled: ReadonlyArray<Waypoint>,
  found: ReadonlyArray<number | undefined>
): Array<Issue> => {
  const indexes = new Map<Waypoint, number>()
  filled.forEach((point, i) => indexes.set(point, i))
  const elevationOf = (point: Waypoint): number => found[indexes.get(point) ?? -1] ?? NaN
  const isLong = (from: Waypoint, to: Waypoint): boolean =>
    roughDistance(from, to) > LONG_LEG && Number.isFinite(elevationOf(from) + elevationOf(to))
  const lines = [...linesOf(gpx, "track"), ...linesOf(gpx, "route")]
  const problem = `Some points are over ${LONG_LEG} m apart, so the climb leaves out any hills between them. Resampling the line first adds points there`
  const long = issueOf("warning", { code: "assumed", problem, option: "resample" }, {})
  return [...(lines.some((line) => someLeg(line, isLong)) ? [long] : []), ...doubtsIn(lines, elevationOf)]
}

const straysIn = (gpx: Gpx): Set<Waypoint> => {
  const strays = new Set<Waypoint>()
  for (const { isStray, point } of stepsOf(linesOf(gpx, "track"), "track"))
    if (isStray || isZero(point)) strays.add(point)
  return strays
}

/**
 * Gives an elevation to each point that has none. A point that the terrain does not cover stays as it is, and so does
 * a stray. It returns an object for each point.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Gpx, Terrain, Waypoint } from "effect-gpx"
 *
 * const plan = Gpx.make({ creator: "me", waypoints: [Waypoint.unsafeMake([43.8, 7.3])] })
 * const plateau: Terrain.Service = { elevations: (positions) => Effect.succeed(positions.map(() => 600)) }
 * const filled = Effect.runSync(Effect.provideService(Terrain.fill(plan), Terrain.Terrain, plateau))
 * console.log(filled.waypoints[0]?.ele) // => 600
 * ```
 */
export const fill: WithOptions<Gpx, FillOptions, Effect.Effect<Gpx, IoError | InvalidValue, Terrain>> = withOptions(
  DOCUMENT,
  { replace: true, onWarning: true },
  (gpx: Gpx, options: FillOptions = {}) =>
    Effect.gen(function* () {
      const strays = yield* Either.toEffect(attempt(() => straysIn(gpx)))
      const wanted = Array.from(points(gpx)).filter(
        (it) => (options.replace || it.ele === undefined) && !strays.has(it)
      )
      const problems: Array<string> = []
      const found = yield* (yield* Terrain).elevations(wanted, (problem) => problems.push(problem))
      const missing = problems.map((problem) => issueOf("warning", { code: "missing-terrain", problem }, {}))
      yield* deliver([...missing, ...warningsAbout(gpx, wanted, found)], options)
      let next = 0
      return mapPoints(gpx, (point) => {
        const ele = point === wanted[next] ? (found[next++] ?? NaN) : NaN
        return Number.isFinite(ele) ? withField(point, "ele", Math.round(ele * 10) / 10 + 0) : point
      })
    }),
  Effect.fail
)
