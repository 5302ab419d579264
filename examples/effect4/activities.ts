// An activity service on Effect 4's HttpApi and SQLite. It needs Node 22.13 or later; see docs/effect-4.md.
// curl -F title="Saddle loop" -F file=@ride.gpx http://127.0.0.1:3000/activities
// curl http://127.0.0.1:3000/activities
// curl http://127.0.0.1:3000/activities/1/public.gpx
import { NodeHttpServer, NodeRuntime } from "@effect/platform-node"
import { SqliteClient } from "@effect/sql-sqlite-node"
import { Effect, Layer, Schema } from "effect"
import { Edit, Gpx, GpxHttp, Parser, Stats, Writer } from "effect-gpx"
import { HttpRouter } from "effect/http"
import { HttpApi, HttpApiBuilder, HttpApiEndpoint, HttpApiError, HttpApiGroup } from "effect/http-api"
import { SqlClient } from "effect/sql"
import { createServer } from "node:http"

const Activity = Schema.Struct({ id: Schema.Int, title: Schema.String, format: Schema.String, stats: Stats.Stats })

const api = HttpApi.make("activities").add(
  HttpApiGroup.make("activities").add(
    HttpApiEndpoint.post("add", "/activities", { success: Activity, error: GpxHttp.BodyError }),
    HttpApiEndpoint.get("list", "/activities", { success: Schema.Array(Activity) }),
    HttpApiEndpoint.get("download", "/activities/:id/public.gpx", {
      params: { id: Schema.FiniteFromString },
      error: HttpApiError.NotFound
    })
  )
)

/** What strangers get of a ride. An extension that we do not know could tell the way to the door too. */
const shared = (gpx: Gpx.Gpx): Gpx.Gpx => Edit.stripExtensions(Edit.hideEnds(gpx, 300))

const StoredStats = Schema.fromJsonString(Stats.Stats)
const Rows = Schema.Array(Schema.Struct({ ...Activity.fields, stats: StoredStats }))

const store = Effect.gen(function* () {
  const sql = yield* SqlClient.SqlClient
  yield* sql`CREATE TABLE IF NOT EXISTS activity (id INTEGER PRIMARY KEY, title TEXT, format TEXT, stats TEXT, gpx TEXT)`
  return {
    add: Effect.fn(function* ({ fields, filename, format, gpx }: GpxHttp.Upload) {
      const title = fields.title || gpx.metadata?.name || filename || "Untitled"
      // The figures of the whole ride could give its ends away, so they are those of what is served.
      const stats = Stats.ofGpx(shared(gpx))
      const row = { title, format, stats: yield* Schema.encodeEffect(StoredStats)(stats) }
      const text = yield* Writer.writeString(Gpx.withName(gpx, title))
      const [added] = yield* sql<{ id: number }>`INSERT INTO activity ${sql.insert({ ...row, gpx: text })} RETURNING id`
      return { id: added?.id ?? 0, title, format, stats }
    }, Effect.orDie),
    list: sql`SELECT id, title, format, stats FROM activity ORDER BY id DESC`.pipe(
      Effect.flatMap(Schema.decodeUnknownEffect(Rows)),
      Effect.orDie
    ),
    find: Effect.fn(function* (id: number) {
      const [row] = yield* sql<{ gpx: string }>`SELECT gpx FROM activity WHERE id = ${id}`
      return row && (yield* Parser.parseString(row.gpx))
    }, Effect.orDie)
  }
})

const handlers = HttpApiBuilder.group(api, "activities", (group) =>
  Effect.map(store, ({ add, find, list }) =>
    group
      // A raw handler gets the body as a stream, and `upload` holds it to the limits for strangers.
      .handleRaw("add", ({ request }) => Effect.flatMap(GpxHttp.upload(request, { limits: { points: 200_000 } }), add))
      .handle("list", () => list)
      .handle("download", ({ params }) =>
        Effect.flatMap(find(params.id), (gpx) =>
          gpx === undefined
            ? Effect.fail(new HttpApiError.NotFound())
            : Effect.succeed(GpxHttp.response(shared(gpx), { filename: `${gpx.metadata?.name}.gpx` }))
        )
      )
  )
)

const [port = "3000", filename = "activities.db"] = process.argv.slice(2)

HttpRouter.serve(Layer.provide(HttpApiBuilder.layer(api, { openapiPath: "/openapi.json" }), handlers)).pipe(
  Layer.provide(SqliteClient.layer({ filename })),
  Layer.provide(NodeHttpServer.layer(createServer, { host: "127.0.0.1", port: Number(port) })),
  Layer.launch,
  NodeRuntime.runMain
)
