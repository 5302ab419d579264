// Each handler is raw, so that the body is read as a stream and not first collected in memory.
import { HttpApiBuilder, HttpServerResponse } from "@effect/platform"
import { Effect, Stream } from "effect"
import { Edit, GeoJson, GpxHttp, Import, Issue, Parser, Stats } from "effect-gpx"
import { api } from "./api.js"

const MIB = 1024 * 1024

/** For the routes that stream, whose memory does not grow with the upload. */
const STREAMED = 1024 * MIB

/** For the routes that hold a document. */
const WHOLE = 32 * MIB

/** Work on a whole document blocks the server for as long as it runs, so its points are bounded too. */
const POINTS = 200_000

/** The options for one upload in any format, and the list that its warnings go to. */
const reading = (maxBytes: number, params: Import.Options, points = Infinity) => {
  const warnings: Array<Issue.Issue> = []
  const options: GpxHttp.ReadOptions = {
    ...params,
    reader: Import,
    maxBytes,
    // These bound all that is held, such as a zip. They count after inflating, so a small bomb is refused too.
    limits: { ...Parser.uploadLimits, points },
    onWarning: (it) => warnings.push(it)
  }
  return { options, warnings }
}

/** Says in a header what was skipped. A header holds only ASCII, and not much of it. */
const reporting = (warnings: ReadonlyArray<Issue.Issue>, response: HttpServerResponse.HttpServerResponse) => {
  const { losses, notes } = Issue.summarize(warnings)
  const text = [...losses, ...notes].join("; ").replace(/[^ -~]/g, "?")
  return text === "" ? response : HttpServerResponse.setHeader(response, "gpx-warnings", text.slice(0, 2000))
}

export const handlers = HttpApiBuilder.group(api, "uploads", (group) =>
  group
    .handleRaw("stats", ({ request, urlParams }) => {
      const { options, warnings } = reading(STREAMED, urlParams)
      return Effect.map(Stream.run(GpxHttp.events(request, options), Stats.sink()), (stats) =>
        warnings.length === 0 ? stats : { ...stats, warnings }
      )
    })
    .handleRaw("validate", ({ request }) => Parser.validate(GpxHttp.bytes(request, { maxBytes: STREAMED })))
    .handleRaw("geojson", ({ request, urlParams }) => {
      const { options, warnings } = reading(WHOLE, urlParams, POINTS)
      return Effect.map(GpxHttp.read(request, options), (gpx) =>
        reporting(warnings, HttpServerResponse.unsafeJson(GeoJson.fromGpx(gpx)))
      )
    })
    .handleRaw("simplify", ({ request, urlParams: { tolerance, ...params } }) => {
      const { options, warnings } = reading(WHOLE, params, POINTS)
      return Effect.map(GpxHttp.read(request, options), (gpx) =>
        reporting(
          warnings,
          GpxHttp.response(Edit.simplify(gpx, tolerance), { filename: `${gpx.metadata?.name ?? "simplified"}.gpx` })
        )
      )
    })
)
