/** The command line. The build bundles it with all that it needs, for `launch.ts` to start. */
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { existsSync } from "node:fs"
import { layer } from "../entries/node.js"
import type { Services } from "../io/GpxFile.js"
import { type CommandError, firstWord, parse, unknown, UsageError } from "./arguments/command.js"
import { helpFor, overview } from "./arguments/help.js"
import { convert } from "./commands/convert.js"
import { edit } from "./commands/edit.js"
import { exportCommand } from "./commands/export.js"
import { format } from "./commands/format.js"
import { importCommand } from "./commands/import.js"
import { info } from "./commands/info.js"
import { merge } from "./commands/merge.js"
import { plot } from "./commands/plot.js"
import { split } from "./commands/split.js"
import { validate } from "./commands/validate.js"
import { clearProgress, note, print } from "./display/terminal.js"

const COMMANDS = [info, validate, format, convert, edit, merge, split, exportCommand, importCommand, plot]

/** The build fills it in. */
declare const PACKAGE_VERSION: string

const dispatch = (args: ReadonlyArray<string>): Effect.Effect<void, CommandError, Services> => {
  const flags = args.slice(0, args.includes("--") ? args.indexOf("--") : undefined)
  const index = firstWord(
    COMMANDS.flatMap((command) => command.flags),
    args
  )
  const name = args[index]
  const rest = args.filter((_, i) => i !== index)
  const wantsHelp = flags.includes("--help") || flags.includes("-h")
  if (name === "help") return dispatch(["--help", ...rest])
  if (name === undefined && flags.includes("--version")) return print([PACKAGE_VERSION])
  if (name === undefined && wantsHelp) return print(overview(COMMANDS))
  const command = COMMANDS.find((command) => command.name === name)
  const names = COMMANDS.map((command) => command.name)
  const mistake = (message: string, topic: string): UsageError =>
    new UsageError({ message: `${message} See ${topic} --help.` })
  if (command === undefined) {
    const message =
      name === undefined
        ? `Name a command: ${names.join(", ")}.`
        : /[./\\]/.test(name) || existsSync(name)
          ? `There is no command ${name}. To measure that file, use "info ${name}".`
          : unknown("command", name, names).message
    return Effect.fail(mistake(message, "effect-gpx"))
  }
  if (wantsHelp) return print(helpFor(command))
  return Effect.flatMap(parse(command, rest), command.run).pipe(
    Effect.catchTag("UsageError", ({ message }) => Effect.fail(mistake(message, `effect-gpx ${command.name}`)))
  )
}

const fail = (message: string, code: number): Effect.Effect<number> =>
  Effect.as(message === "" ? Effect.void : note(`effect-gpx: ${message}`, "red"), code)

// Each write hears of its own error. Without a listener, Node would throw it as well.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {})

// A terminal that is closed must end the work as tidily as Ctrl-C does, and the runtime listens only for that and
// SIGTERM.
process.once("SIGHUP", () => process.kill(process.pid, "SIGTERM"))

Effect.suspend(() => dispatch(process.argv.slice(2))).pipe(
  Effect.as(0),
  Effect.catchTag("PipeClosed", () => Effect.succeed(0)),
  Effect.catchAll((error) => fail(error.message, error._tag === "UsageError" ? 2 : 1)),
  Effect.catchAllDefect((defect) => fail(`Unexpected error: ${Cause.prettyErrors(Cause.die(defect))[0]?.message}`, 1)),
  Effect.provide(layer),
  NodeRuntime.runMain({
    disablePrettyLogger: true,
    teardown: (exit) => {
      clearProgress()
      // An input that was not read to its end would keep the process alive, so it is ended once its messages are out.
      process.stderr.write("", () => process.exit(Exit.isSuccess(exit) ? Number(exit.value) : 130))
    }
  })
)
