// An HTTP API for GPX uploads, on loopback. Its documentation is at /docs, and its description at /openapi.json.
// npm run example examples/server/main.ts 3000
// curl -F file=@examples/ride.gpx http://127.0.0.1:3000/stats
import { HttpApiBuilder, HttpApiSwagger, HttpServer } from "@effect/platform"
import { NodeHttpServer, NodeRuntime } from "@effect/platform-node"
import { Layer } from "effect"
import { createServer } from "node:http"
import { api } from "./api.js"
import { handlers } from "./handlers.js"

const [port = "3000"] = process.argv.slice(2)

HttpApiBuilder.serve().pipe(
  Layer.provide(HttpApiSwagger.layer({ path: "/docs" })),
  Layer.provide(HttpApiBuilder.middlewareOpenApi()),
  Layer.provide(Layer.provide(HttpApiBuilder.api(api), handlers)),
  HttpServer.withLogAddress,
  Layer.provide(NodeHttpServer.layer(createServer, { host: "127.0.0.1", port: Number(port) })),
  Layer.launch,
  NodeRuntime.runMain
)
