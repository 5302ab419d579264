// Measures one thing in a process of its own, and prints the result as JSON.
import { contenders, ours } from "./contenders.mjs"
import { awkward, operations } from "./operations.mjs"

const [task, name, file, runs] = process.argv.slice(2)

const time = async (work, count) => {
  const milliseconds = []
  let result
  for (let i = 0; i < count; i++) {
    const start = performance.now()
    result = await work()
    milliseconds.push(performance.now() - start)
  }
  return { milliseconds, result }
}

const tasks = {
  race: async () => {
    const { verify, work } = await contenders[name](file)
    globalThis.gc()
    if (Number(runs) > 1) await time(work, 2)
    const { milliseconds, result } = await time(work, Number(runs))
    const peak = process.resourceUsage().maxRSS / 1024
    return { milliseconds, peak, points: verify === undefined ? result : await verify() }
  },
  heap: async () => {
    const { Gpx, parse } = await ours(file)
    const used = () => (globalThis.gc(), process.memoryUsage().heapUsed)
    const before = used()
    const gpx = await parse()
    return { bytes: used() - before, points: Gpx.trackPointCount(gpx) }
  },
  operations: async () => {
    const library = await ours(file)
    const results = {}
    for (const [key, prepare] of Object.entries(operations(library, await library.parse()))) {
      const work = prepare()
      await time(work, 1)
      globalThis.gc()
      results[key] = (await time(work, Number(runs))).milliseconds
    }
    for (const [key, make] of Object.entries(awkward)) {
      const { Effect, Parser, Stream } = library
      const events = Parser.events(Stream.make(Buffer.from(make(Number(name)))))
      results[key] = (
        await time(() => Effect.runPromise(Stream.runDrain(events)), 1 + Number(runs))
      ).milliseconds.slice(1)
    }
    return results
  }
}

console.log(JSON.stringify(await tasks[task]()))
