// The API's description, from which both the server and its OpenAPI document are made.
import { HttpApi, HttpApiEndpoint, HttpApiGroup, HttpApiSchema, OpenApi } from "@effect/platform"
import { Schema } from "effect"
import { GeoJson, GpxHttp, Issue, Stats, Validation } from "effect-gpx"

const GpxFile = HttpApiSchema.Uint8Array({ contentType: GpxHttp.mediaType })

const reading = {
  mode: Schema.optional(Schema.Literal("strict", "lenient", "recover")),
  dateOrder: Schema.optional(Schema.Literal("dmy", "mdy", "ymd")),
  timeZone: Schema.optional(Schema.String)
}
const tolerance = Schema.optionalWith(Schema.NumberFromString.pipe(Schema.between(0, 100_000)), { default: () => 5 })

const Measured = Schema.extend(
  Stats.Stats,
  Schema.Struct({ warnings: Schema.optional(Schema.Array(Issue.Issue)) })
).annotations({ identifier: "Stats" })

const upload = <const Name extends string>(name: Name, summary: string) =>
  HttpApiEndpoint.post(name, `/${name}`).setPayload(GpxFile).annotate(OpenApi.Summary, summary)

export const api = HttpApi.make("gpx")
  .add(
    HttpApiGroup.make("uploads")
      .add(upload("stats", "Measure a file").setUrlParams(Schema.Struct(reading)).addSuccess(Measured))
      .add(upload("validate", "List a file's faults").addSuccess(Validation.Report))
      .add(
        upload("geojson", "Convert a file").setUrlParams(Schema.Struct(reading)).addSuccess(GeoJson.FeatureCollection)
      )
      .add(
        upload("simplify", "Drop points, to a tolerance in metres")
          .setUrlParams(Schema.Struct({ ...reading, tolerance }))
          .addSuccess(GpxFile)
      )
      .addError(GpxHttp.BodyError)
  )
  .annotate(OpenApi.Title, "GPX uploads")
  .annotate(
    OpenApi.Description,
    "Send a GPX, FIT, TCX, KML, GeoJSON or CSV file as the body, or in a form. What was skipped is in `warnings`, or in the header `GPX-Warnings`."
  )
