// Usage: node --max-old-space-size=512 --expose-gc upload.mjs NAME... Prints a line of JSON for each of those bodies.
import { Effect, Stream } from "effect"
import { Gpx, Import, Parser } from "../../dist/index.js"
import { honest, hostile } from "./bodies.mjs"

/** The time of the clock and of the processor. The lesser of two spans leaves out what other processes took. */
const now = () => [performance.now(), Object.values(process.cpuUsage()).reduce((a, b) => a + b) / 1000]
const since = (then) => Math.min(...now().map((time, i) => time - then[i]))

const measure = async (body) => {
  let [last, longestStall, timer] = [now(), 0]
  const tick = () => {
    longestStall = Math.max(longestStall, since(last))
    last = now()
    timer = setImmediate(tick)
  }
  const start = last
  tick()
  const outcome = await Effect.runPromise(
    Effect.match(Import.parse(Stream.make(body), { limits: Parser.uploadLimits, onWarning() {} }), {
      onSuccess: Gpx.pointCount,
      onFailure: (error) => error.limit ?? error._tag
    })
  )
  clearImmediate(timer)
  return { outcome, milliseconds: since(start), longestStall: Math.max(longestStall, since(last)) }
}

for (const name of process.argv.slice(2)) {
  const body = (honest[name] ?? hostile[name][1])()
  globalThis.gc()
  console.log(JSON.stringify({ name, ...(await measure(body)) }))
}
