// Measures one thing in a process of its own, and prints the result as JSON.
import { readFileSync } from "node:fs"
import { contenders, ours } from "./contenders.mjs"
import { operations } from "./operations.mjs"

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
  // Reads and then analyses each of some files, whose paths are given as JSON.
  analysis: async () => {
    const paths = JSON.parse(file)
    const { Analysis, Effect, Import, Stream } = await ours(paths[0])
    const { bestPower, bestTimes, climbs, splits, summary } = Analysis
    const report = Analysis.all([summary, splits(), climbs, bestTimes(), bestPower()])
    const files = paths.map((path) => readFileSync(path))
    const rounds = []
    for (let i = 0; i < Number(runs); i++) {
      const round = { parse: 0, analysis: 0 }
      for (const bytes of files) {
        const parse = Effect.option(Import.parse(Stream.make(bytes), { onWarning() {} }))
        const { milliseconds, result } = await time(() => Effect.runPromise(parse), 1)
        if (result._tag === "None") continue
        round.parse += milliseconds[0]
        round.analysis += (await time(() => Analysis.run(result.value, report), 1)).milliseconds[0]
      }
      rounds.push(round)
    }
    return rounds
  },
  operation: async () => {
    const library = await ours(file)
    const work = await operations[name](library)
    await time(work, 1)
    const milliseconds = []
    for (let i = 0; i < Number(runs); i++) {
      globalThis.gc()
      milliseconds.push(...(await time(work, 1)).milliseconds)
    }
    return milliseconds
  }
}

console.log(JSON.stringify(await tasks[task]()))
