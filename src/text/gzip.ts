import type * as Stream from "effect/Stream"
import { Gzip } from "fflate"
import { transduce } from "#runtime/streams"
import type { Machine } from "../runtime/machine.js"
import { NO_BYTES } from "./bytes.js"

const packer = (): Machine<Uint8Array, Uint8Array, never> => {
  const output: Array<Uint8Array> = []
  // With no time in the header, the same content gives the same bytes.
  const gzip = new Gzip({ mtime: 0 }, (bytes) => output.push(bytes))
  return {
    *write(chunks) {
      for (const chunk of chunks) gzip.push(chunk)
      yield output.splice(0)
    },
    *end() {
      gzip.push(NO_BYTES, true)
      yield output
    }
  }
}

/** Packs a stream as one gzip member. */
export const gzip = <E, R>(bytes: Stream.Stream<Uint8Array, E, R>): Stream.Stream<Uint8Array, E, R> =>
  transduce(bytes, packer)
