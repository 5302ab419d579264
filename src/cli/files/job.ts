/**
 * The one way from a command's inputs to its outputs. It gathers the warnings, and it alone decides when a backup is
 * due, from what it has read and written.
 */
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Hash } from "node:crypto"
import { resolve } from "node:path"
import * as Writer from "../../codec/Writer.js"
import { lengthOf, pathOf } from "../../edit/internal/pieces.js"
import * as Csv from "../../formats/Csv.js"
import { LazyImport } from "../../formats/import/lazy.js"
import type { ImportOptions } from "../../formats/import/options.js"
import { descriptorOf, replace, type Services } from "../../io/internal/replace.js"
import { type Gpx, pointCount } from "../../model/Gpx.js"
import { type GpxError, isGpxError } from "../../model/GpxError.js"
import { inSchemaOrder } from "../../model/GpxEvent.js"
import * as Issue from "../../model/Issue.js"
import type { Arguments, CommandError, Failure, UsageError } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { failureIn, printWarnings } from "../display/messages.js"
import { note, writeToDescriptor } from "../display/terminal.js"
import { isOnlyCopy, newHash, noteOutput } from "./backups.js"
import { type Bytes, bytesOf, canReplace, identityOf, type Input, rereadable, spool } from "./input.js"
import { bytesFor, exportOptions, formatFor, type Naming, type OutputFormat } from "./outputs.js"

/** Whether an edit left no points at all, or none of the tracks and routes. */
export const isEmptied = (before: Gpx, after: Gpx): boolean =>
  [pointCount, (gpx: Gpx) => pointCount(gpx) - gpx.waypoints.length].some(
    (count) => count(before) > 0 && count(after) === 0
  )

/** An edit that leaves less than this share of the distance most likely had a wrong unit. */
const REMNANT = 0.01

const isRemnant = (before: Gpx, after: Gpx): boolean => {
  const [was = 0, is = 0] = [before, after].map((gpx) => lengthOf(pathOf(gpx)))
  return is < REMNANT * was
}

/** Where one result goes, if not to the job's own output, and what else is known of it. */
export interface Result extends Naming {
  readonly file?: string | undefined
  /** Whether an edit took something out to keep it private. */
  readonly hides?: boolean | undefined
}

export class Job {
  private readonly warnings = new Map<string, Array<Issue.Issue>>()
  /** Each file that was read, with the hash of its bytes. */
  private readonly hashes = new Map<string, Hash>()
  private readonly sources: Array<Gpx> = []
  /** Whether an input holds something that the output will not. */
  private losesSomething = false
  /** Whether an input is not GPX. */
  isImport = false

  constructor(
    private readonly args: Arguments,
    /** The first input. The writer's warnings are reported against it, since that is where the data came from. */
    private readonly first: Input,
    /** The output as the user typed it, or in the folder that the user gave. */
    readonly output: string,
    readonly format: OutputFormat,
    private readonly isTyped: boolean
  ) {}

  get input(): string {
    return this.first.file
  }

  /** A job whose output the user named. */
  static for(
    args: Arguments,
    input: string,
    output: string,
    usual: OutputFormat = "gpx"
  ): Effect.Effect<Job, UsageError> {
    return Effect.map(formatFor(output, args, usual), (format) => new Job(args, { file: input }, output, format, true))
  }

  readonly warn =
    (file: string) =>
    (issue: Issue.Issue): void => {
      if (this.warnings.get(file)?.push(issue) === undefined) this.warnings.set(file, [issue])
      this.losesSomething ||= Issue.isLoss(issue)
    }

  /** The bytes of an input. */
  open(file: string, bytes: Bytes = bytesOf(file)): Bytes {
    return Stream.suspend(() => {
      const hash = newHash()
      this.hashes.set(file, hash)
      return Stream.map(bytes, (chunk) => (hash.update(chunk), chunk))
    })
  }

  read({ file, inZip }: Input = this.first, options?: ImportOptions): Effect.Effect<Gpx, Failure, FileSystem> {
    return LazyImport.parse(this.open(file, inZip), { ...this.readOptions(options), onWarning: this.warn(file) }).pipe(
      Effect.tap((gpx) => this.sources.push(gpx)),
      Effect.mapError(failureIn(file))
    )
  }

  write(gpx: Gpx, result: Result = {}): Effect.Effect<void, CommandError, Services> {
    const { args, format, input } = this
    this.losesSomething ||=
      this.isOwnName(result.file ?? this.output) &&
      this.sources.some((source) => isEmptied(source, gpx) || isRemnant(source, gpx))
    const bytes = bytesFor(gpx, format, args, { ...result, input, onWarning: this.warn(input) })
    return this.save(Stream.mapError(bytes, failureIn(input)), result)
  }

  /** Writes the input with no edit, and in flat memory if the format allows that. */
  copy(options?: ImportOptions): Effect.Effect<void, CommandError, Services> {
    const { first, format, input } = this
    if (format !== "gpx" && format !== "csv") return Effect.flatMap(this.read(first, options), (gpx) => this.write(gpx))
    const onWarning = this.warn(input)
    const writing = { ...exportOptions(this.args), onWarning }
    return Effect.gen(this, function* () {
      if (format === "csv")
        return yield* this.save(
          Csv.encode(
            LazyImport.events(this.open(input, first.inZip), { ...this.readOptions(options), onWarning }),
            writing
          )
        )
      const events = LazyImport.events(
        this.open(input, first.inZip ?? (yield* rereadable(input))),
        this.readOptions(options)
      )
      const isUndoable = yield* canReplace(this.output)
      // What has gone down a pipe cannot be taken back, so a pipe gets nothing until an attempt has succeeded.
      const attempt = (ordered: typeof events) => {
        const bytes = Writer.encode(ordered, writing)
        return isUndoable ? this.save(bytes) : Effect.flatMap(spool(bytes), (whole) => this.save(whole))
      }
      // It starts again if the parts of the input turn out not to be in GPX's order.
      yield* Effect.catchTag(attempt(events), "EventOrderError", () => {
        this.warnings.clear()
        return attempt(inSchemaOrder(events))
      })
    }).pipe(
      Effect.scoped,
      Effect.mapError((error) => (isGpxError(error) ? failureIn(input)(error) : error))
    )
  }

  /** Whether a file is one of those that were read, under any name. */
  reads(file: string): Effect.Effect<boolean, never, FileSystem> {
    return Effect.map(
      Effect.forEach([file, ...this.hashes.keys()], identityOf),
      ([own, ...inputs]) => own !== undefined && inputs.includes(own)
    )
  }

  private readOptions(options?: ImportOptions): ImportOptions {
    const lose = (): void => {
      this.losesSomething = true
    }
    const onFormat = (format: string): boolean => (this.isImport ||= format !== "gpx")
    return { ...Flags.readOptions(this.args), ...options, onComment: lose, onDropped: lose, onFormat }
  }

  /** Writes an output, and then prints the warnings. */
  private save<E extends GpxError | Failure>(
    bytes: Stream.Stream<Uint8Array, E, FileSystem>,
    { file = this.output, hides }: Result = {}
  ): Effect.Effect<void, E | CommandError, Services> {
    return Effect.gen(this, function* () {
      const descriptor = file === "-" ? 1 : descriptorOf(file)
      if (descriptor !== undefined)
        return yield* Effect.andThen(writeToDescriptor(descriptor, bytes), this.printWarnings())
      const hash = newHash()
      const digests = (): Array<string> => Array.from(this.hashes.values(), (it) => it.copy().digest("hex"))
      let isInput = false
      const needsBackup = Effect.gen(this, function* () {
        isInput = yield* this.reads(file)
        if (this.args.get(Flags.noBackup) || this.isFinalEdit(file)) return false
        return yield* isOnlyCopy(file, hash.copy().digest("hex"), isInput ? [] : digests())
      })
      const backup = yield* replace<E | GpxError, FileSystem>(file, bytes, needsBackup, (block) => hash.update(block))
      yield* noteOutput(hash.digest("hex"), digests())
      yield* this.printWarnings()
      if (backup === undefined) return
      const reason = !isInput
        ? `${file} cannot be made again from these inputs`
        : this.isOwnName(file)
          ? `Not all of ${file} could be kept`
          : `${file} is also an input`
      yield* note(
        `${reason}, so the old file is saved as ${backup}${hides ? ". That backup still shows what was hidden." : ""}`
      )
    })
  }

  private isOwnName(file: string): boolean {
    const isInput = (name: string): boolean => name !== "-" && resolve(name) === resolve(file)
    return (
      this.isTyped && file === this.output && this.args.files.some((name) => this.hashes.has(name) && isInput(name))
    )
  }

  /** Only from GPX to GPX is it known that nothing was lost but what a warning has told. */
  private isFinalEdit(file: string): boolean {
    return this.isOwnName(file) && this.format === "gpx" && !this.isImport && !this.losesSomething
  }

  private printWarnings(): Effect.Effect<void> {
    return Effect.suspend(() => {
      const byFile = [...this.warnings]
      this.warnings.clear()
      const matters = (issue: Issue.Issue): boolean =>
        this.format === "gpx" || this.args.get(Flags.verbose) === true || !Issue.isAboutGpx(issue)
      return Effect.forEach(byFile, ([file, issues]) => printWarnings(file, issues.filter(matters), this.args), {
        discard: true
      })
    })
  }
}
