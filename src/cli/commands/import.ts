import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Csv from "../../formats/Csv.js"
import * as GeoJson from "../../formats/GeoJson.js"
import { Tally } from "../../issues/tally.js"
import { InvalidValue } from "../../model/GpxError.js"
import type { Issue } from "../../model/Issue.js"
import { NO_BYTES } from "../../text/bytes.js"
import { codePage, encodingNamed } from "../../text/codePages.js"
import { decoder } from "../../text/decoder.js"
import { Gunzip } from "../../text/gunzip.js"
import type { Repair, TextCode } from "../../text/problems.js"
import { type Arguments, type Command, Failure, type Flag, outputDir } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { formatFlag, formatOf } from "../arguments/otherFormats.js"
import { failureIn } from "../display/messages.js"
import { eachOutput } from "../files/eachOutput.js"
import { bytesOf } from "../files/input.js"

const encoding: Flag<string> = {
  name: "encoding",
  value: "NAME",
  help: "the input's code page, if it is not Unicode or Windows-1252",
  expected: "a code page such as cp1251 or shift_jis",
  read: (text) => {
    const name = encodingNamed(text)
    return name === "ascii" || name === "unicode" ? undefined : name
  }
}

/** Decodes as the GPX reader does, since spreadsheets too save UTF-16 and Windows-1252. */
const textOf = (chunks: Iterable<Uint8Array>, { get }: Arguments, warn: (issue: Issue) => void): string => {
  const tally = new Tally(warn)
  const refuse = (message: string): never => {
    throw new InvalidValue({ message })
  }
  const repaired = (repair: Repair<TextCode>): void =>
    get(Flags.mode) === "strict" ? refuse(repair.problem) : tally.add("warning", repair, () => ({}))
  let text = ""
  const sink = { text: (piece: string) => void (text += piece), repaired, unreadable: refuse }
  const named = get(encoding)
  const decode = named === undefined ? decoder(sink) : codePage(named, sink)
  const gunzip = new Gunzip({ repaired, broken: refuse })
  for (const chunk of chunks) for (const piece of gunzip.write(chunk)) decode(piece, false)
  for (const piece of gunzip.end()) decode(piece, false)
  decode(NO_BYTES, true)
  tally.end()
  return text
}

export const importCommand: Command = {
  name: "import",
  summary: "Write GeoJSON or CSV as GPX",
  files: ["IN", "OUT"],
  flags: [formatFlag, encoding, outputDir, ...Flags.writing, Flags.mode, Flags.verbose, Flags.quiet],
  example: "huts.csv huts.gpx",
  run: (args) =>
    eachOutput(args, "gpx", (job, input, output) =>
      Effect.gen(function* () {
        const format = yield* formatOf(input, args)
        job.losesSomething = true
        const chunks = yield* Stream.runCollect(bytesOf(input))
        const text = yield* Effect.try({
          try: () => textOf(chunks, args, job.warn(input)),
          catch: (error) =>
            error instanceof InvalidValue ? failureIn(input)(error) : new Failure({ message: `${input} is too large` })
        })
        yield* job.write(
          output,
          yield* Effect.mapError(format === "csv" ? Csv.parseString(text) : GeoJson.parseString(text), failureIn(input))
        )
      })
    )
}
