import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { cli, read, sample, tempFolder } from "./index.js"

/** A folder with ride.gpx and these files, and ways to run in it and look at it. */
export const workspace = (files = {}) => {
  const cwd = tempFolder()
  copyFileSync(sample, join(cwd, "ride.gpx"))
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content)
  const text = (name) => readFileSync(join(cwd, name), "utf8")
  return {
    cwd,
    text,
    run: (line, options = {}) => cli(line.split(" "), { cwd, ...options }),
    doc: (name) => read(text(name), { mode: "strict" }).doc,
    names: () => readdirSync(cwd, { recursive: true }).sort()
  }
}
