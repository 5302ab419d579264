import { HttpClient, HttpRouter, HttpServer, HttpServerRequest, HttpServerResponse } from "@effect/platform"
import { NodeHttpClient, NodeHttpServer } from "@effect/platform-node"
import { expect, it } from "@effect/vitest"
import { Effect, Layer, Stream } from "effect"
import { GpxEvent, GpxHttp } from "effect-gpx"
import { createServer } from "node:http"
import { everything, fixture } from "../support/index.js"

it.scopedLive("answers with a stream that a client reads back", () =>
  Effect.gen(function* () {
    const answer = GpxHttp.eventsResponse(GpxEvent.fromGpx(everything()), { filename: "é.gpx" })
    yield* HttpServer.serveEffect(HttpRouter.get(HttpRouter.empty, "/", Effect.succeed(answer)))
    const { address } = yield* HttpServer.HttpServer
    const response = yield* HttpClient.get(`http://127.0.0.1:${address.port}/`)
    expect(response.headers).toMatchObject({ "content-type": "application/gpx+xml", "transfer-encoding": "chunked" })
    expect(yield* GpxHttp.read(response)).toEqual(everything())
  }).pipe(
    Effect.provide(
      Layer.merge(NodeHttpServer.layer(createServer, { host: "127.0.0.1", port: 0 }), NodeHttpClient.layer)
    )
  )
)

it.live("bounds a body", () =>
  Effect.gen(function* () {
    const body = fixture("everything-1.1.gpx")
    const request = () => HttpServerRequest.fromWeb(new Request("http://127.0.0.1/", { method: "POST", body }))
    expect(yield* GpxHttp.read(request(), { maxBytes: body.length })).toEqual(everything())
    const error = yield* Effect.flip(Stream.runDrain(GpxHttp.events(request(), { maxBytes: body.length - 1 })))
    expect(error).toMatchObject({ _tag: "LimitExceeded", limit: "maxBytes" })
  })
)

it.each([
  [
    'a"\r\nSet-Cookie: b;.gpx',
    `attachment; filename="a___Set-Cookie: b_.gpx"; filename*=UTF-8''a%22__Set-Cookie%3A%20b%3B.gpx`
  ],
  ["../é'\uD800", `attachment; filename="__'_"; filename*=UTF-8''_%C3%A9%27_`],
  ["", `attachment; filename="download.gpx"; filename*=UTF-8''download.gpx`]
])("makes %j a harmless download name", (name, header) => expect(GpxHttp.attachment(name)).toBe(header))

it.live("gives the bytes of a body, and of a document as a response", () =>
  Effect.gen(function* () {
    const body = yield* Effect.promise(() => HttpServerResponse.toWeb(GpxHttp.response(everything())).text())
    const request = HttpServerRequest.fromWeb(new Request("http://127.0.0.1/", { method: "POST", body }))
    expect(Buffer.concat([...(yield* Stream.runCollect(GpxHttp.bytes(request)))])).toEqual(
      fixture("everything-1.1.gpx")
    )
  })
)
