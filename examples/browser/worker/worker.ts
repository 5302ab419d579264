// Holds the document, and answers the page's requests one at a time.
import { Cause, Effect, Either, Stream } from "effect"
import { Export, Gpx, GpxFile, Import, Issue } from "effect-gpx"
import { fromBlob, layer, toBlob } from "effect-gpx/browser"
import type { Change, Open, Reply, Request } from "../messages.js"
import type { Display } from "../print.js"
import { changesOf, edited } from "./edits.js"
import { measure } from "./measure.js"
import * as Storage from "./storage.js"
import { viewOf } from "./view.js"
import { datesOf, explained, unclearDateIn, warningsOf } from "./words.js"

const ON_FOOT = /running|walking|hiking|mountaineering|snowshoeing/
const AT_ZERO =
  "The workout has no positions, so its samples are written at 0° N, 0° E. Other apps may draw them there."

let display: Display = { system: "metric", isPace: false }
let current = measure(Gpx.make({ creator: "" }), display.system)
/** An edit leaves a document as it is, so undoing is only going back to the one before. */
let earlier: Array<Gpx.Gpx> = []
/** The last document that was opened, kept, or downloaded as GPX. */
let saved = current.gpx
let source = { name: "", stem: "", leftOut: new Array<Issue.Issue>() }

const reply = (message: Reply) => Effect.sync(() => postMessage(message))
const say = (...lines: ReadonlyArray<string>) => reply({ _tag: "Said", lines })
const show = () => reply({ _tag: "Shown", view: viewOf(current, source.name, display) })
const list = Effect.flatMap(Storage.list, (files) => reply({ _tag: "Kept", files }))
const nameOf = ({ file }: Open): string => (typeof file === "string" ? file : file.name)

const withProgress = (file: File) => {
  let [read, told] = [0, 0]
  return Stream.tap(fromBlob(file), ({ length }) =>
    (read += length) - told < file.size / 100
      ? Effect.void
      : reply({ _tag: "Progress", share: (told = read) / file.size })
  )
}

const open = (request: Open) =>
  Effect.gen(function* () {
    const { dateOrder, file, system } = request
    const issues: Array<Issue.Issue> = []
    const bytes = typeof file === "string" ? GpxFile.bytes(Storage.pathOf(file)) : withProgress(file)
    const read = yield* Effect.either(
      Import.parse<Error, GpxFile.Services>(bytes, {
        mode: "recover",
        allowIndoor: "samples",
        dateOrder,
        onWarning: (it) => issues.push(it)
      })
    )
    const text = dateOrder ? undefined : unclearDateIn(Either.isLeft(read) ? [read.left] : issues)
    if (text !== undefined) return yield* reply({ _tag: "WhichDate", request, text, dates: yield* datesOf(text) })

    current = measure(yield* read, system)
    display = { system, isPace: ON_FOOT.test(current.sport ?? "") }
    ;[saved, earlier] = [current.gpx, []]
    const name = nameOf(request)
    // What GPX has no field for is of no interest until a file is written.
    source = { name, stem: name.replace(/(\.\w+)?(\.gz)?$/i, ""), leftOut: issues.filter(Issue.isAboutGpx) }
    yield* reply({ _tag: "Opened", warnings: warningsOf(issues.filter((it) => !Issue.isAboutGpx(it))) })
    yield* show()
  })

const edit = (change: Change) => {
  const [before, after] = [current, edited(current, change)]
  if (Gpx.equals(before.gpx, after)) return say("That changed nothing.")
  current = measure(after, display.system)
  earlier.push(before.gpx)
  return Effect.andThen(show(), say(...changesOf(change, before, current, display)))
}

/** Downloads the document in a format, or else keeps it in the browser, and says what the file lacks. */
const save = (format?: Export.Format) =>
  Effect.gen(function* () {
    const { gpx, isIndoors } = current
    const issues = source.leftOut.filter(Issue.isLoss)
    const onWarning = (issue: Issue.Issue) => issues.push(issue)
    if (format === undefined) {
      yield* say(`Kept as ${yield* Storage.keep(source.stem, gpx, { onWarning })}.`)
      yield* list
    } else {
      const name = `${source.stem}.${format}`
      const blob = yield* toBlob(Export.write(gpx, { format, bom: true, onWarning }), Export.mediaType(format))
      yield* reply({ _tag: "Downloaded", name, blob })
      yield* say(`Downloaded ${name}.`)
    }
    if (format === undefined || format === "gpx") saved = gpx
    yield* say(...(isIndoors ? [AT_ZERO] : []), ...warningsOf(issues))
  })

const handle = (request: Request): Effect.Effect<void, Error, GpxFile.Services> => {
  switch (request._tag) {
    case "Open":
      return open(request)
    case "Display":
      display = request
      current = measure(current.gpx, display.system)
      return show()
    case "Undo":
      current = measure(earlier.pop() ?? current.gpx, display.system)
      return Effect.andThen(show(), say("The last edit is undone."))
    case "Download":
      return save(request.format)
    case "Keep":
      return save()
    case "Remove":
      return Effect.all([
        Storage.remove(request.name),
        list,
        say("Removed. You can restore it until you leave this page.")
      ])
    case "Restore":
      return Effect.andThen(Storage.restore(request.name), list)
    default:
      return edit(request)
  }
}

const reporting = (failure: string, work: Effect.Effect<void, Error, GpxFile.Services>) =>
  Effect.catchAllCause(Effect.provide(work, layer), (cause) =>
    reply({ _tag: "Failed", lines: [failure, explained(Cause.squash(cause))] })
  )

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  const failure = data._tag === "Open" ? `${nameOf(data)} could not be opened.` : "That did not work."
  reporting(
    failure,
    Effect.suspend(() => handle(data))
  ).pipe(
    Effect.andThen(() =>
      reply({ _tag: "Done", canUndo: earlier.length > 0, isUnsaved: current.gpx !== saved, display })
    ),
    Effect.runFork
  )
})

Effect.runFork(reporting("This browser cannot keep files.", list))
