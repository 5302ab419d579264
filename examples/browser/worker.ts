// Reads, simplifies, draws and stores the document, one request at a time.
import { FileSystem } from "@effect/platform"
import { Effect, Schema, Stream } from "effect"
import { Edit, GeoJson, Gpx, GpxFile, Import, Issue, Plot, Stats, Writer } from "effect-gpx"
import { fromBlob, layer, toBlob } from "effect-gpx/browser"
import type { Reply, Request } from "./messages.js"

const FOLDER = "viewer"
const empty = Gpx.make({ creator: "" })
let current = { name: "", original: empty, shown: empty, tolerance: 0 }

const reply = (message: Reply) => Effect.sync(() => postMessage(message))

const open = <E extends Error, R>(name: string, size: number, bytes: Stream.Stream<Uint8Array, E, R>) =>
  Effect.gen(function* () {
    const issues: Array<Issue.Issue> = []
    let [read, told] = [0, 0]
    const counted = Stream.tap(bytes, (chunk) => {
      read += chunk.length
      return read - told < size / 100 ? Effect.void : reply({ _tag: "Progress", share: (told = read) / size })
    })
    let format = "gpx"
    const gpx = yield* Import.parse(counted, {
      mode: "recover",
      onFormat: (found) => (format = found),
      onWarning: (issue) => issues.push(issue)
    })
    current = {
      name: name.replace(/(\.(gpx|fit|tcx|km[lz]|(geo)?json|csv|zip))?(\.gz)?$/i, ""),
      original: gpx,
      shown: gpx,
      tolerance: 0
    }
    const title = gpx.metadata?.name || gpx.tracks[0]?.name || gpx.routes[0]?.name || name
    const kind = format === "gpx" ? [`GPX ${gpx.version}`, gpx.creator] : [format.toUpperCase()]
    const about = [name, ...kind].filter(Boolean).join(" · ")
    yield* reply({ _tag: "Opened", title, about, summary: Issue.summarize(issues), warnings: issues.map(Issue.format) })
  })

const draw = (tolerance: number, width: number) => {
  const { original } = current
  if (tolerance !== current.tolerance) {
    current = { ...current, tolerance, shown: tolerance === 0 ? original : Edit.simplify(original, tolerance) }
  }
  const { shown } = current
  return reply({
    _tag: "Drawn",
    svg: Plot.svg(shown, { width, title: "" }),
    stats: Schema.encodeSync(Stats.Stats)(Stats.ofGpx(shown)),
    shown: Gpx.pointCount(shown),
    all: Gpx.pointCount(original)
  })
}

const handle = (request: Request) =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    const folder = Effect.as(fs.makeDirectory(FOLDER, { recursive: true }), FOLDER)
    const list = (message = "") =>
      Effect.flatMap(Effect.flatMap(folder, fs.readDirectory), (names) =>
        reply({ _tag: "Kept", names: names.filter((name) => name.endsWith(".gpx")), message })
      )
    switch (request._tag) {
      case "Open":
        return yield* open(request.file.name, request.file.size, fromBlob(request.file))
      case "OpenKept": {
        const path = `${FOLDER}/${request.name}`
        return yield* open(request.name, Number((yield* fs.stat(path)).size), GpxFile.bytes(path))
      }
      case "Draw":
        return yield* draw(request.tolerance, request.width)
      case "Export": {
        const blob =
          request.format === "gpx"
            ? yield* toBlob(Writer.write(current.shown), "application/gpx+xml")
            : new Blob([JSON.stringify(GeoJson.fromGpx(current.shown))])
        return yield* reply({ _tag: "Exported", name: `${current.name}.${request.format}`, blob })
      }
      case "Keep": {
        // A name that is taken gets a number, so that keeping one file never replaces another.
        const taken = yield* fs.readDirectory(yield* folder)
        let name = `${current.name}.gpx`
        for (let n = 2; taken.includes(name); n++) name = `${current.name} ${n}.gpx`
        yield* GpxFile.write(`${FOLDER}/${name}`, current.shown)
        return yield* list(`Kept as ${name}.`)
      }
      case "Forget":
        yield* fs.remove(`${FOLDER}/${request.name}`)
        return yield* list(`Removed ${request.name}.`)
      case "List":
        return yield* list()
    }
  })

// The page sends a request only when the last one is done.
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  handle(data).pipe(
    Effect.catchAll(({ message }) => reply({ _tag: "Failed", message })),
    Effect.catchAllDefect((defect) => reply({ _tag: "Failed", message: String(defect) })),
    Effect.andThen(reply({ _tag: "Done" })),
    Effect.provide(layer),
    Effect.runFork
  )
})
