/** Commands, their flags, and the reading of a command line. */
import * as Data from "effect/Data"
import type * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { parseArgs } from "node:util"
import type { Services } from "../../io/GpxFile.js"
import type { GpxError } from "../../model/GpxError.js"

/** The command line is wrong. The exit code is 2. */
export class UsageError extends Data.TaggedError("UsageError")<{ readonly message: string }> {}

/** The work failed. The exit code is 1. The message is empty if all has been said already. */
export class Failure extends Data.TaggedError("Failure")<{ readonly message: string }> {}

/** Whoever read the output has stopped, as `head` does. That is no failure. */
export class PipeClosed extends Data.TaggedError("PipeClosed") {}

export type CommandError = UsageError | Failure | PipeClosed | GpxError

export interface Flag<A> {
  readonly name: string
  readonly short?: string
  readonly help: string
  /** How the help shows the value. A flag without one is a switch. */
  readonly value?: string
  /** Completes "must be …". By default it is `value`. */
  readonly expected?: string
  /** Whether it may be given several times. */
  readonly repeats?: true
  /** Gives `undefined` for text that is not a valid value. */
  readonly read: (text: string) => A | undefined
}

export interface Arguments {
  readonly files: ReadonlyArray<string>
  /** The value of a flag, or `undefined` if it was not given. */
  readonly get: <A>(flag: Flag<A>) => A | undefined
  /** Every value of a flag that repeats. */
  readonly getAll: <A>(flag: Flag<A>) => Array<A>
}

/** A line of help for some flags that go together, under the title of their group. */
export type HelpRow = readonly [group: string, flags: ReadonlyArray<Flag<unknown>>, help: string]

/** With this flag, all the file arguments of a command are inputs. */
export const outputDir: Flag<string> = {
  name: "output-dir",
  value: "FOLDER",
  help: "take any number of inputs, and write their outputs here",
  read: (text) => text || undefined
}

export interface Command {
  readonly name: string
  readonly summary: string
  /** The names of the file arguments. One that ends in `...` stands for one or more. */
  readonly files: ReadonlyArray<string>
  readonly flags: ReadonlyArray<Flag<unknown>>
  /** Help for the shared flags that do more in this command than in others. */
  readonly helpFor?: ReadonlyMap<Flag<unknown>, string>
  /** For a command with many flags: its help in groups. The flags that are in no row are only named. */
  readonly helpRows?: ReadonlyArray<HelpRow>
  readonly example: string
  readonly run: (args: Arguments) => Effect.Effect<void, CommandError, Services>
}

/** The count of letters to add, drop or change to make one word the other. */
const editDistance = (a: string, b: string): number => {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min((next[j] ?? 0) + 1, (row[j + 1] ?? 0) + 1, (row[j] ?? 0) + Number(a[i] !== b[j])))
    }
    row = next
  }
  return row[b.length] ?? 0
}

/** A mistake for a word that is none of the known ones, with the nearest of them if it is near. */
export const unknown = (what: string, word: string, known: ReadonlyArray<string>): UsageError => {
  const [nearest] = known.toSorted((a, b) => editDistance(word, a) - editDistance(word, b))
  const hint = nearest !== undefined && editDistance(word, nearest) <= 2 ? ` Did you mean ${nearest}?` : ""
  return new UsageError({ message: `There is no ${what} ${word}.${hint}` })
}

const tokensOf = (flags: ReadonlyArray<Flag<unknown>>, args: ReadonlyArray<string>) =>
  parseArgs({
    args: [...args],
    // Strict mode refuses values such as -2h, and its messages are not ours.
    strict: false,
    tokens: true,
    options: Object.fromEntries(
      flags.map(({ name, short, value }) => [
        name,
        { type: value === undefined ? "boolean" : "string", ...(short && { short }) }
      ])
    )
  }).tokens

/** The index of the first argument that is neither a flag nor a flag's value, or -1. */
export const firstWord = (flags: ReadonlyArray<Flag<unknown>>, args: ReadonlyArray<string>): number =>
  tokensOf(flags, args).find((token) => token.kind === "positional")?.index ?? -1

export const mistake = (message: string): Either.Either<never, UsageError> => Either.left(new UsageError({ message }))

/** Checks a command's arguments. Flags may stand anywhere, `-` is a file, and all after `--` are files. */
export const parse = (command: Command, args: ReadonlyArray<string>): Either.Either<Arguments, UsageError> => {
  const files: Array<string> = []
  const given = new Map<Flag<unknown>, Array<string>>()
  for (const token of tokensOf(command.flags, args)) {
    if (token.kind === "positional") files.push(token.value)
    if (token.kind !== "option") continue
    const { inlineValue, rawName, value } = token
    const flag = command.flags.find(({ name }) => name === token.name)
    if (flag === undefined)
      return Either.left(
        unknown(
          "flag",
          rawName,
          command.flags.map(({ name }) => `--${name}`)
        )
      )
    if (given.has(flag) && flag.repeats !== true) return mistake(`${rawName} is given twice.`)
    if (flag.value === undefined) {
      if (value !== undefined) return mistake(`${rawName} takes no value.`)
    } else if (value === undefined || (inlineValue === false && value.startsWith("--"))) {
      return mistake(`${rawName} needs a value: ${flag.expected ?? flag.value}.`)
    } else if (flag.read(value) === undefined) {
      return mistake(`${rawName} must be ${flag.expected ?? flag.value}, not "${value}".`)
    }
    given.set(flag, [...(given.get(flag) ?? []), value ?? ""])
  }
  const wanted = given.has(outputDir) ? ["FILE..."] : command.files
  const missing = wanted[files.length]
  const extra = wanted.at(-1)?.endsWith("...") === true ? undefined : files[wanted.length]
  const hint = command.flags.includes(outputDir) ? " For many files, add --output-dir." : ""
  if (missing !== undefined) return mistake(`${missing.replace("...", "")} is missing.`)
  if (extra !== undefined) return mistake(`"${extra}" is one argument too many.${hint}`)
  const getAll = <A>(flag: Flag<A>): Array<A> =>
    (given.get(flag) ?? []).map((text) => flag.read(text)).filter((value) => value !== undefined)
  return Either.right({ files, getAll, get: (flag) => getAll(flag)[0] })
}

/** Refuses a command line that has the first flag without the second. */
export const requires = (
  { get }: Arguments,
  flag: Flag<unknown>,
  needed: Flag<unknown>
): Either.Either<void, UsageError> =>
  get(flag) !== undefined && get(needed) === undefined ? mistake(`--${flag.name} needs --${needed.name}.`) : Either.void

/** Refuses a command line that has more than one of these flags. */
export const atMostOne = (args: Arguments, flags: ReadonlyArray<Flag<unknown>>): Either.Either<void, UsageError> => {
  const names = flags.filter((flag) => args.get(flag) !== undefined).map(({ name }) => `--${name}`)
  return names.length > 1 ? mistake(`${names.join(" and ")} cannot be used together.`) : Either.void
}
