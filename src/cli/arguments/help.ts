import { table } from "../display/terminal.js"
import type { Command, Flag, HelpRow } from "./command.js"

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

const usageOf = ({ name, short, value }: Flag<unknown>): string =>
  `${short === undefined ? "" : `-${short}, `}--${name} ${value ?? ""}`.trim()

const WIDTH = 100

const grouped = (rows: ReadonlyArray<HelpRow>, flags: ReadonlyArray<Flag<unknown>>): Array<string> => {
  const others: Array<string> = []
  for (const usage of flags.filter((flag) => !rows.some(([, own]) => own.includes(flag))).map(usageOf)) {
    const line = others.at(-1)
    if (line !== undefined && line.length + usage.length < WIDTH) others[others.length - 1] = `${line}  ${usage}`
    else others.push(`  ${usage}`)
  }
  return [
    ...table(
      rows.map(([group, own, help], i) => [group === rows[i - 1]?.[0] ? "" : group, own.map(usageOf).join(" "), help])
    ),
    "These are as in format:",
    ...others
  ]
}

export const helpFor = ({ example, files, flags, helpFor, helpRows, name, summary }: Command): Array<string> => [
  `${summary}.`,
  "",
  `Usage: effect-gpx ${name} [FLAGS] ${files.join(" ")}`,
  "",
  ...(helpRows
    ? grouped(helpRows, flags)
    : table(flags.map((flag) => [usageOf(flag), helpFor?.get(flag) ?? flag.help]))),
  "",
  "Example:",
  `  effect-gpx ${name} ${example}`
]
