/** Where tiles come from. */
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import * as Stream from "effect/Stream"
import type { HttpClient } from "#runtime/client"
import type { FileSystem } from "#runtime/platform"
import { IoError } from "../../model/GpxError.js"
import { aboveZero, checkOptional, checkSeconds, type DurationInput, refuse } from "../../model/internal/arguments.js"
import { counts } from "../../model/internal/ranges.js"
import { ByteList } from "../../text/bytes.js"
import { bytes } from "../GpxFile.js"
import { fileError } from "../internal/errors.js"
import { MAX_TILE_BYTES, Tile } from "./tile.js"

/** Gives the tile of a name, or `undefined` if there is none. */
export type Load<R = never> = (name: string) => Effect.Effect<Tile | undefined, IoError, R>

const tileIn = <R>(
  chunks: Stream.Stream<Uint8Array, IoError, R>,
  source: string,
  onBytes?: (count: number) => void
): Effect.Effect<Tile, IoError, R> =>
  Effect.gen(function* () {
    const list = new ByteList()
    yield* Stream.runForEach(chunks, (chunk) => {
      list.add(chunk)
      onBytes?.(list.length)
      const message = `Cannot read ${source}: it is too large for a tile`
      return list.length > MAX_TILE_BYTES ? Effect.fail(new IoError({ message, reason: "InvalidData" })) : Effect.void
    })
    return yield* Effect.try({
      try: () => new Tile(list.all, source),
      catch: (error) => {
        if (error instanceof IoError) return error
        throw error
      }
    })
  })

/** Such as `N43E007.hgt`, `N43/N43E007.hgt.gz` or NASA's `N43E007.SRTMGL1.hgt.zip`. */
const TILE_FILE = /(?:^|[/\\])([NS]\d\d[EW]\d{3})(?:\.\w+)?\.hgt(?:\.gz|\.zip)?$/i

export const fromFolder =
  (fs: FileSystem, folder: string): Load<FileSystem> =>
  (name) =>
    Effect.gen(function* () {
      const files = yield* Effect.mapError(fs.readDirectory(folder, { recursive: true }), fileError("read", folder))
      const file = files.toSorted().find((it) => TILE_FILE.exec(it)?.[1]?.toUpperCase() === name)
      return file === undefined ? undefined : yield* tileIn(bytes(`${folder}/${file}`), `${folder}/${file}`)
    })

/** How to fetch tiles. */
export interface FetchOptions {
  /** How long one attempt at a tile may take. The default is two minutes. */
  readonly timeout?: DurationInput | undefined
  /** How often to try again after a broken connection, a timeout or a busy server. The default is 3. */
  readonly retries?: number | undefined
  /** Hears how many bytes of a tile have come. */
  readonly onProgress?: ((tile: string, bytes: number) => void) | undefined
}

/** It throws `InvalidValue` for a bad template or option. */
export const fromUrl = (client: HttpClient, template: string, options: FetchOptions): Load => {
  if (!/^https?:\/\/([^{}]|\{(tile|lat)\})+$/i.test(template)) {
    refuse("The URL", "of http or https, with no other placeholders than {tile} and {lat}", template)
  }
  const pattern = template.includes("{tile}") ? template : `${template.replace(/\/$/, "")}/{lat}/{tile}.hgt.gz`
  const millis = 1000 * checkSeconds("timeout", options.timeout ?? 120, aboveZero)
  const times = checkOptional("retries", options.retries, counts) ?? 3
  return (name) => {
    const url = pattern.replaceAll("{tile}", name).replaceAll("{lat}", name.slice(0, 3))
    // The query of a URL may hold a key.
    const source = url.replace(/\?.*/, "")
    const failure = (problem: string, reason = "Transport"): IoError =>
      new IoError({ message: `Cannot fetch ${source}: ${problem}`, reason })
    const attempt = Effect.gen(function* () {
      const { status, stream } = yield* Effect.mapError(client.get(url), () => failure("the server cannot be reached"))
      if (status === 404) return undefined
      if (status !== 200) {
        const mayPass = status >= 500 || status === 408 || status === 429
        return yield* failure(`the server answered with status ${status}`, mayPass ? "Transport" : "Refused")
      }
      const chunks = Stream.mapError(stream, () => failure("the connection broke"))
      return yield* tileIn(chunks, source, (count) => options.onProgress?.(name, count))
    })
    return Effect.timeout(attempt, millis).pipe(
      Effect.mapError((error) => (error instanceof IoError ? error : failure("it took too long"))),
      Effect.retry({
        times,
        schedule: Schedule.exponential("250 millis"),
        while: ({ reason }) => reason === "Transport"
      })
    )
  }
}
