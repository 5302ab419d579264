import type { Work } from "../../runtime/machine.js"
import { NO_BYTES } from "../../text/bytes.js"
import { decoder } from "../../text/decoder.js"
import { Gunzip } from "../../text/gunzip.js"
import { feed, type Intake, type Reader, textIntake } from "./reader.js"

/** Takes bytes in any encoding, gzipped or not, or else one whole string. */
export const byteIntake = (reader: Reader): Intake<Uint8Array | string> => {
  const { format, input } = reader
  const { problems } = format
  const decode =
    format.bytes?.bind(format) ??
    decoder({ ...problems, text: (text) => format.text(text) }, () => input.options.encoding)
  const gunzip = new Gunzip({
    ...problems,
    broken: (problem) => {
      // What the decoder holds back came before the break.
      decode(NO_BYTES, true)
      return problems.broken(problem)
    }
  })
  const take = (pieces: Iterable<Uint8Array>): Work => feed(reader, pieces, (bytes) => decode(bytes, false))
  return {
    write: (chunk) => (typeof chunk === "string" ? textIntake(reader).write(chunk) : take(gunzip.write(chunk))),
    *end() {
      yield* take(gunzip.end())
      decode(NO_BYTES, true)
    }
  }
}
