// Reads, edits, writes and stores the document, one request at a time.
import { FileSystem } from "@effect/platform"
import { Effect, Match, Stream } from "effect"
import { Csv, Edit, Fit, GeoJson, Gpx, GpxFile, Import, Issue, Kml, Stats, Writer } from "effect-gpx"
import { fromBlob, layer, toBlob } from "effect-gpx/browser"
import type { Change, Download, Reply, Request } from "./messages.js"
import { viewOf } from "./view.js"

const FOLDER = "viewer"

/** Edits leave a document as it is, so undoing is only going back to the one before. */
let [filename, gpx, earlier] = ["", Gpx.make({ creator: "" }), new Array<Gpx.Gpx>()]
const stem = () => filename.replace(/(\.\w+)?(\.gz)?$/i, "")

const reply = (message: Reply) => Effect.sync(() => postMessage(message))
const say = (message: string) => reply({ _tag: "Said", message })
const show = Effect.suspend(() => reply({ _tag: "Shown", view: viewOf(gpx, filename), canUndo: earlier.length > 0 }))

/** What was lost, in plain words. What GPX only has no field for is not worth a word to someone who is looking. */
const lossesIn = (issues: ReadonlyArray<Issue.Issue>) => Issue.summarize(issues.filter((it) => !Issue.isAboutGpx(it)))

const open = <E extends Error, R>(name: string, size: number, bytes: Stream.Stream<Uint8Array, E, R>) =>
  Effect.gen(function* () {
    const issues: Array<Issue.Issue> = []
    let [read, told] = [0, 0]
    const counted = Stream.tap(bytes, (chunk) => {
      read += chunk.length
      return read - told < size / 100 ? Effect.void : reply({ _tag: "Progress", share: (told = read) / size })
    })
    gpx = yield* Import.parse(counted, { mode: "recover", allowIndoor: true, onWarning: (it) => issues.push(it) })
    ;[filename, earlier] = [name, []]
    const { losses, notes } = lossesIn(issues)
    yield* reply({ _tag: "Opened", warnings: [...losses, ...notes] })
    yield* show
  })

const edited = Match.typeTags<Change, Gpx.Gpx>()({
  Trim: ({ from, to }) => {
    const { distance, routeDistance } = Stats.ofGpx(gpx)
    return Edit.trim(gpx, { start: from, end: Math.max(0, (distance ?? routeDistance ?? 0) - to) })
  },
  Hide: (circle) => Edit.hide(gpx, circle),
  HideEnds: ({ metres }) => Edit.hideEnds(gpx, metres),
  Simplify: ({ metres }) => Edit.simplify(gpx, metres),
  DropStrays: () => Edit.dropStrays(gpx),
  Reverse: () => Edit.mirrorTimes(Edit.reverse(gpx))
})

const download = (format: Download) =>
  Effect.gen(function* () {
    const issues: Array<Issue.Issue> = []
    const onWarning = (issue: Issue.Issue) => issues.push(issue)
    const writers: Record<Download, () => Stream.Stream<Uint8Array, Error>> = {
      gpx: () => Writer.write(gpx, { onWarning }),
      fit: () => Fit.writeCourse(gpx, { onWarning }),
      kml: () => Kml.write(gpx),
      geojson: () => Stream.encodeText(Stream.make(JSON.stringify(GeoJson.fromGpx(gpx)))),
      csv: () => Csv.write(gpx, { bom: true })
    }
    const blob = yield* toBlob(writers[format](), "application/octet-stream")
    yield* reply({ _tag: "Downloaded", name: `${stem()}.${format}`, blob })
    yield* say(issues.map(({ message }) => message).join(" "))
  })

const handle = (request: Request) =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    const kept = Effect.andThen(fs.makeDirectory(FOLDER, { recursive: true }), fs.readDirectory(FOLDER))
    const list = Effect.flatMap(kept, (names) =>
      reply({ _tag: "Kept", names: names.filter((it) => it.endsWith(".gpx")) })
    )
    switch (request._tag) {
      case "Open":
        return yield* open(request.file.name, request.file.size, fromBlob(request.file))
      case "OpenKept": {
        const path = `${FOLDER}/${request.name}`
        return yield* open(request.name, Number((yield* fs.stat(path)).size), GpxFile.bytes(path))
      }
      case "Download":
        return yield* download(request.format)
      case "Keep": {
        // A name that is taken gets a number, so that keeping one file never replaces another.
        const taken = yield* kept
        let name = `${stem()}.gpx`
        for (let n = 2; taken.includes(name); n++) name = `${stem()} ${n}.gpx`
        yield* GpxFile.write(`${FOLDER}/${name}`, gpx)
        return yield* Effect.andThen(list, say(`Kept as ${name}.`))
      }
      case "Forget":
        return yield* Effect.andThen(fs.remove(`${FOLDER}/${request.name}`), list)
      case "List":
        return yield* list
      case "Undo":
        gpx = earlier.pop() ?? gpx
        return yield* show
      default: {
        const [before, after] = [gpx, edited(request)]
        if (Gpx.equals(before, after)) return yield* say("That changed nothing.")
        earlier.push(before)
        gpx = after
        yield* show
        return yield* say(`Done: ${Gpx.pointCount(after)} of ${Gpx.pointCount(before)} points are left.`)
      }
    }
  })

// The page sends a request only when the last one is done.
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  handle(data).pipe(
    Effect.catchAll(({ message }) =>
      reply({ _tag: "Failed", message: data._tag === "Open" ? `${data.file.name}: ${message}` : message })
    ),
    Effect.catchAllDefect((defect) => reply({ _tag: "Failed", message: String(defect) })),
    Effect.andThen(reply({ _tag: "Done" })),
    Effect.provide(layer),
    Effect.runFork
  )
})
