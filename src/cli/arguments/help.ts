import { table } from "../display/terminal.js"
import type { Command } from "./command.js"

export const overview = (commands: ReadonlyArray<Command>): Array<string> => [
  "Read, check, measure and change GPX files.",
  "",
  "Usage: effect-gpx COMMAND [FLAGS] FILE...",
  "",
  ...table(commands.map(({ name, summary }) => [name, summary])),
  "",
  'A file may be "-" for standard input or output. Each command has its own --help.',
  "",
  "Example:",
  "  effect-gpx info ride.gpx"
]

export const helpFor = ({ example, files, flags, helpFor, name, summary }: Command): Array<string> => [
  `${summary}.`,
  "",
  `Usage: effect-gpx ${name} [FLAGS] ${files.join(" ")}`,
  "",
  ...table(
    flags.map((flag) => [
      `${flag.short === undefined ? "" : `-${flag.short}, `}--${flag.name} ${flag.value ?? ""}`.trim(),
      helpFor?.get(flag) ?? flag.help
    ])
  ),
  "",
  "Example:",
  `  effect-gpx ${name} ${example}`
]
