// Each handler is raw, so that the body is read as a stream and not first collected in memory.
import { HttpApiBuilder } from "@effect/platform"
import { Effect, Stream } from "effect"
import { Edit, GeoJson, GpxHttp, Import, Parser, Stats } from "effect-gpx"
import { api } from "./api.js"

const MIB = 1024 * 1024

/** For the routes that stream, whose memory does not grow with the upload. */
const streamed = { maxBytes: 1024 * MIB }

/** For the routes that hold a document. */
const whole = { maxBytes: 32 * MIB }

/** These bound all that is held, such as a FIT file. They count after inflating, so a small bomb is refused too. */
const limits = { documentBytes: 32 * MIB, documentElements: 1_000_000 }

export const handlers = HttpApiBuilder.group(api, "uploads", (group) =>
  group
    .handleRaw("stats", ({ request, urlParams }) =>
      Stream.run(Import.events(GpxHttp.bytes(request, streamed), { limits, ...urlParams }), Stats.sink())
    )
    .handleRaw("validate", ({ request }) => Parser.validate(GpxHttp.bytes(request, streamed)))
    .handleRaw("geojson", ({ request, urlParams }) =>
      Effect.map(Import.parse(GpxHttp.bytes(request, whole), { limits, ...urlParams }), GeoJson.fromGpx())
    )
    .handleRaw("simplify", ({ request, urlParams: { tolerance, ...reading } }) =>
      Effect.map(Import.parse(GpxHttp.bytes(request, whole), { limits, ...reading }), (gpx) =>
        GpxHttp.response(Edit.simplify(gpx, tolerance), { filename: `${gpx.metadata?.name ?? "simplified"}.gpx` })
      )
    )
)
