/** Tells whether a file that is about to be replaced may be the only copy of a recording. */
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { createHash } from "node:crypto"
import { foldSink } from "#runtime/streams"
import { isZero } from "../../analysis/filter/zeros.js"
import * as Sensors from "../../analysis/Sensors.js"
import { lazily } from "../../formats/import/lazy.js"
import type { ImportOptions } from "../../formats/import/options.js"
import * as GpxFile from "../../io/GpxFile.js"
import type { GpxError, IoError } from "../../model/GpxError.js"
import type { GpxEvent } from "../../model/internal/events.js"
import { timeOf } from "../../model/internal/arguments.js"
import { isLoss, type Issue } from "../../model/Issue.js"
import type { Waypoint } from "../../model/Waypoint.js"
import type { Fold } from "../../runtime/fold.js"
import { roadAfter } from "../../vendors/roads.js"
import type { OutputFormat } from "./outputs.js"

const digestOf = (file: string): Effect.Effect<string, IoError, FileSystem> =>
  Effect.suspend(() =>
    Stream.runFold(GpxFile.bytes(file), createHash("sha256"), (hash, chunk) => hash.update(chunk))
  ).pipe(Effect.map((hash) => hash.digest("hex")))

export const differ = (a: string, b: string): Effect.Effect<boolean, IoError, FileSystem> =>
  Effect.zipWith(digestOf(a), digestOf(b), (first, second) => first !== second)

/** What a point can have beyond its position. */
const DATA = ["time", "ele", "extensions"] as const

/** The most decimals that are compared. FIT has no more. */
const DECIMALS = 7

/**
 * What no edit changes at a point, as numbers. Two rides on a trainer, or on one virtual course, share their positions
 * and differ in these.
 */
const marksOf = (point: Waypoint): Array<number> => {
  const { heartRate, power } = Sensors.read(point)
  const seconds = isZero(point) ? timeOf(point) : undefined
  return [0, heartRate, power, seconds && seconds / 1000].flatMap((it, i) =>
    it === undefined ? [] : 4 * Math.round(it) + i
  )
}

/** A set of points in constant memory, as one bit for each hash. With a million in it, it errs once in thirty. */
class Positions {
  private readonly bits = new Uint8Array(1 << 24)

  constructor(private readonly decimals: number) {}

  /** A position that was rounded may have gone either way, so all four corners of its cell are added. */
  add(point: Waypoint): void {
    const [north, east] = [Math.floor(point.lat * 10 ** this.decimals), Math.floor(point.lon * 10 ** this.decimals)]
    for (const mark of marksOf(point)) {
      for (let corner = 0; corner < 4; corner++) {
        const bit = bitOf(north + (corner >> 1), east + (corner & 1), mark)
        this.bits[bit >> 3] = (this.bits[bit >> 3] ?? 0) | (1 << (bit & 7))
      }
    }
  }

  has(point: Waypoint): boolean {
    const [north, east] = [Math.round(point.lat * 10 ** this.decimals), Math.round(point.lon * 10 ** this.decimals)]
    return marksOf(point).every((mark) => {
      const bit = bitOf(north, east, mark)
      return ((this.bits[bit >> 3] ?? 0) & (1 << (bit & 7))) !== 0
    })
  }
}

const mix = (hash: number, value: number): number => {
  const mixed = Math.imul(hash ^ value, 0x85ebca6b)
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) ^ (mixed >>> 16)
}

const bitOf = (north: number, east: number, mark: number): number => mix(mix(mix(1, north), east), mark) >>> 5

/** Counts the points that some positions lack. The two ends of a line may be new, since that is where edits cut. */
class Strangers implements Fold<GpxEvent, number> {
  private count = 0
  private line = { length: 0, strangers: 0, atEnds: 0, endsStrange: false }

  constructor(private readonly known: Positions) {}

  add(event: GpxEvent): void {
    if (event._tag === "Segment" || event._tag === "Route") this.result()
    if (!("point" in event)) return
    const [isStrange, { line }] = [!this.known.has(event.point), this]
    if (event._tag === "Waypoint") this.count += Number(isStrange)
    else {
      line.strangers += Number(isStrange)
      line.endsStrange = isStrange
      if (line.length++ === 0) line.atEnds = Number(isStrange)
    }
  }

  result(): number {
    const { atEnds, endsStrange, length, strangers } = this.line
    this.line = { length: 0, strangers: 0, atEnds: 0, endsStrange: false }
    return (this.count += strangers === length ? strangers : strangers - atEnds - Number(endsStrange))
  }
}

const eventsIn = (file: string, options: ImportOptions): Stream.Stream<GpxEvent, GpxError, FileSystem> =>
  lazily.events(GpxFile.bytes(file), options)

const eachPoint = (
  events: Stream.Stream<GpxEvent, GpxError, FileSystem>,
  visit: (point: Waypoint) => void
): Effect.Effect<void, GpxError, FileSystem> =>
  Stream.run(
    events,
    foldSink(() => ({
      add: (event) => {
        if ("point" in event) for (const point of [event.point, ...roadAfter(event.point)]) visit(point)
      },
      result: () => {}
    }))
  )

/** What a file that is to be replaced holds. */
export type Contents = "no recording" | "a copy" | "a recording of its own"

/**
 * A file is a copy if it is in the format that replaces it, holds nothing that we could not have written, and `sources`
 * have all its points and each kind of data that it has. A file that cannot be read to its end may hold anything.
 */
export const contentsOf = (
  file: string,
  replacement: OutputFormat,
  sources: ReadonlyArray<readonly [file: string, options: ImportOptions]>
): Effect.Effect<Contents, never, FileSystem> =>
  Effect.gen(function* () {
    const found = { format: "", points: 0, decimals: 0, isForeign: false, data: new Set<(typeof DATA)[number]>() }
    // Of the formats that we export, only GeoJSON has room for the values that an import keeps.
    const onWarning = (issue: Issue): boolean =>
      (found.isForeign ||= isLoss(issue) || (issue.code === "kept-as-extension" && replacement !== "geojson"))
    const own = eventsIn(file, { onWarning, onFormat: (format) => (found.format ||= format) })
    const isRounded = (degrees: number): boolean => Number(degrees.toFixed(found.decimals)) === degrees
    const error = yield* Effect.flip(
      eachPoint(own, (point) => {
        found.points++
        while (found.decimals < DECIMALS && !(isRounded(point.lat) && isRounded(point.lon))) found.decimals++
        for (const key of DATA) if (point[key] !== undefined) found.data.add(key)
      })
    ).pipe(Effect.orElseSucceed(() => undefined))
    if (error?._tag === "NotGpx" && found.format === "") return "no recording"
    // A FIT file with readings is a device's activity, since a course has none.
    found.isForeign ||= replacement === "fit" && found.data.has("extensions")
    if (error !== undefined || found.format !== replacement || found.isForeign) return "a recording of its own"
    if (found.points === 0) return "a copy"

    const known = new Positions(found.decimals)
    for (const [source, options] of sources) {
      yield* Effect.ignore(
        eachPoint(eventsIn(source, options), (point) => {
          known.add(point)
          for (const key of found.data) if (point[key] !== undefined) found.data.delete(key)
        })
      )
    }
    const strangers = yield* Effect.option(
      Stream.run(
        own,
        foldSink(() => new Strangers(known))
      )
    )
    return strangers._tag === "Some" && strangers.value === 0 && found.data.size === 0
      ? "a copy"
      : "a recording of its own"
  })
