// Each handler is raw, so that the body is read as a stream and not first collected in memory.
import { HttpApiBuilder } from "@effect/platform"
import { Effect, Stream } from "effect"
import { Edit, GeoJson, GpxHttp, Parser, Stats } from "effect-gpx"
import { api } from "./api.js"

const MIB = 1024 * 1024

/** For the routes that stream, whose memory does not grow with the upload. */
const streamed = { maxBytes: 1024 * MIB }

/** For the routes that hold a document. `documentBytes` counts after gunzip, so a small bomb is refused too. */
const whole = { maxBytes: 32 * MIB, limits: { documentBytes: 32 * MIB, documentElements: 1_000_000 } }

export const handlers = HttpApiBuilder.group(api, "uploads", (group) =>
  group
    .handleRaw("stats", ({ request, urlParams }) =>
      Stream.run(GpxHttp.events(request, { ...streamed, ...urlParams }), Stats.sink())
    )
    .handleRaw("validate", ({ request }) => Parser.validate(GpxHttp.bytes(request, streamed)))
    .handleRaw("geojson", ({ request, urlParams }) =>
      Effect.map(GpxHttp.read(request, { ...whole, ...urlParams }), GeoJson.fromGpx())
    )
    .handleRaw("simplify", ({ request, urlParams: { mode, tolerance } }) =>
      Effect.map(GpxHttp.read(request, { ...whole, mode }), (gpx) =>
        GpxHttp.response(Edit.simplify(gpx, tolerance), { filename: `${gpx.metadata?.name ?? "simplified"}.gpx` })
      )
    )
)
