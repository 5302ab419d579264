/** What the sources of tiles have in common. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { IoError } from "../../model/GpxError.js"
import { ByteList } from "../../text/bytes.js"
import { MAX_TILE_BYTES, Tile } from "./tile.js"

/**
 * Gives the tile of a name, or `undefined` if there is none. It gives an error, and does not fail, for a refusal that
 * may only mean that there is none.
 */
export type Load = (name: string) => Effect.Effect<Tile | IoError | undefined, IoError>

export const unpacked = (bytes: Uint8Array, name: string, source: string): Effect.Effect<Tile, IoError> =>
  Effect.try({
    try: () => new Tile(bytes, name, source),
    catch: (error) => {
      if (error instanceof IoError) return error
      throw error
    }
  })

export const tileIn = <R>(
  chunks: Stream.Stream<Uint8Array, IoError, R>,
  name: string,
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
    return yield* unpacked(list.all, name, source)
  })
