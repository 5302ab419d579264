/** Choosing between the formats of `export` and `import`. */
import * as Either from "effect/Either"
import { type Arguments, type Flag, UsageError } from "./command.js"
import { choice } from "./flags.js"

type Format = "geojson" | "csv"

export const formatFlag: Flag<Format> = choice("format", ["geojson", "csv"], "by default, told from the file's ending")

export const formatOf = (file: string, { get }: Arguments): Either.Either<Format, UsageError> =>
  Either.fromNullable(
    get(formatFlag) ??
      (/\.(geo)?json(\.gz)?$/i.test(file) ? "geojson" : /\.csv(\.gz)?$/i.test(file) ? "csv" : undefined),
    () =>
      new UsageError({ message: `The name "${file}" does not tell the format. Add --format geojson or --format csv.` })
  )
