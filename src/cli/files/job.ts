/** One run of a command that reads files and writes others. It gathers warnings, and knows when a backup is due. */
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type * as Stream from "effect/Stream"
import type { WriteOptions } from "../../codec/internal/options.js"
import * as Writer from "../../codec/Writer.js"
import { lazily } from "../../formats/import/lazy.js"
import type { ImportOptions } from "../../formats/import/options.js"
import { descriptorOf, replace, type Services } from "../../io/internal/replace.js"
import type { Gpx } from "../../model/Gpx.js"
import type { GpxError, IoError } from "../../model/GpxError.js"
import * as Issue from "../../model/Issue.js"
import type { Arguments, CommandError, Failure, PipeClosed } from "../arguments/command.js"
import * as Flags from "../arguments/flags.js"
import { failureIn, printWarnings } from "../display/messages.js"
import { note, warn, writeToDescriptor } from "../display/terminal.js"
import { contentsOf, differ } from "./backups.js"
import { bytesOf, identityOf, isRereadable } from "./input.js"
import { misnamed, type OutputFormat } from "./outputs.js"

export class Job {
  private readonly warnings = new Map<string, Array<Issue.Issue>>()
  /** Whether an input holds something that the output will not. */
  losesSomething = false
  /** Whether the command made up the names of its outputs, so that the user cannot have meant to replace a file. */
  namesOutputs = false
  /** Whether an input is not GPX. */
  isImport = false
  private hasSaved = false

  constructor(
    private readonly args: Arguments,
    private readonly inputs: ReadonlyArray<string>
  ) {}

  readonly warn =
    (file: string) =>
    (issue: Issue.Issue): void => {
      this.warnings.set(file, [...(this.warnings.get(file) ?? []), issue])
      this.losesSomething ||= Issue.isLoss(issue)
    }

  /** Forgets the warnings of an attempt that is given up. */
  startAgain(): void {
    this.warnings.clear()
  }

  get readOptions(): ImportOptions {
    const lose = (): void => {
      this.losesSomething = true
    }
    return {
      ...Flags.readOptions(this.args),
      onComment: lose,
      onDropped: lose,
      onFormat: (format) => (this.isImport ||= format !== "gpx")
    }
  }

  /** The writer's warnings are reported against the first input, since that is where the data came from. */
  get writeOptions(): WriteOptions {
    return { ...Flags.writeOptions(this.args), onWarning: this.warn(this.inputs[0] ?? "-") }
  }

  read(file: string): Effect.Effect<Gpx, Failure, FileSystem> {
    return Effect.mapError(
      lazily.parse(bytesOf(file), { ...this.readOptions, onWarning: this.warn(file) }),
      failureIn(file)
    )
  }

  write(file: string, gpx: Gpx): Effect.Effect<void, CommandError, Services> {
    return this.save(file, "gpx", Writer.write(gpx, this.writeOptions))
  }

  /** Writes an output, and then prints the warnings. The only copy of a recording is never replaced with no backup. */
  save<E, R>(
    file: string,
    format: OutputFormat,
    bytes: Stream.Stream<Uint8Array, E, R>
  ): Effect.Effect<void, E | GpxError | Failure | PipeClosed, R | Services> {
    return Effect.gen(this, function* () {
      const descriptor = file === "-" ? 1 : descriptorOf(file)
      if (descriptor !== undefined)
        return yield* Effect.andThen(writeToDescriptor(descriptor, bytes), this.printWarnings(format))
      const isInput = yield* this.reads(file)
      const backup = yield* replace<E | IoError, R | FileSystem>(file, bytes, (temporary) =>
        this.needsBackup(file, isInput, format, temporary)
      )
      yield* this.printWarnings(format)
      const mismatch = this.hasSaved ? undefined : misnamed(file, format)
      this.hasSaved = true
      if (mismatch !== undefined) yield* warn(mismatch)
      if (backup === undefined) return
      yield* note(
        `${isInput ? `Not all of ${file} could be kept` : `${file} was not made from this input`}, so the old file is saved as ${backup}`
      )
    })
  }

  /** Whether a file is one of the inputs, under any name. */
  reads(file: string): Effect.Effect<boolean, never, FileSystem> {
    return Effect.map(
      Effect.forEach([file, ...this.inputs], identityOf),
      ([own, ...inputs]) => own !== undefined && inputs.includes(own)
    )
  }

  private needsBackup(
    file: string,
    isInput: boolean,
    format: OutputFormat,
    replacement: string
  ): Effect.Effect<boolean, IoError, FileSystem> {
    return Effect.gen(this, function* () {
      if (this.args.get(Flags.noBackup) || (isInput && !this.losesSomething && !this.isImport)) return false
      if (!(yield* differ(file, replacement))) return false
      if (isInput) return true
      const inputs = (yield* Effect.filter(this.inputs, isRereadable)).map(
        (it) => [it, Flags.readOptions(this.args)] as const
      )
      const contents = yield* contentsOf(file, format, [[replacement, {}], ...inputs])
      return contents === "a recording of its own" || (contents === "no recording" && this.namesOutputs)
    })
  }

  private printWarnings(format: OutputFormat): Effect.Effect<void> {
    return Effect.suspend(() => {
      const byFile = [...this.warnings]
      this.warnings.clear()
      return Effect.forEach(
        byFile,
        ([file, issues]) =>
          printWarnings(
            file,
            format === "gpx" || this.args.get(Flags.verbose) ? issues : issues.filter((it) => !Issue.isAboutGpx(it)),
            this.args
          ),
        { discard: true }
      )
    })
  }
}
