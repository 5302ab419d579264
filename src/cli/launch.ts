/**
 * Starts the bundled command line from the bytecode that the build saved, which takes a quarter off its start-up. V8
 * refuses a cache from another version of itself, and then compiles the source as usual.
 */
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { Script } from "node:vm"

const filename = join(__dirname, "program.js")
const cache = join(__dirname, "program.cache")

/** The build asks it for the cache. */
export const script: Script = new Script(readFileSync(filename, "utf8"), {
  filename,
  ...(existsSync(cache) && { cachedData: readFileSync(cache) })
})

const start: unknown = script.runInThisContext()
if (typeof start === "function") Reflect.apply(start, undefined, [require])
