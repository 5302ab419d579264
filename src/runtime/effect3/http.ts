/** The platform's HTTP server. Effect 4 has it in `effect/http`. */
import * as HttpApiSchema from "@effect/platform/HttpApiSchema"
import * as HttpServerRequest from "@effect/platform/HttpServerRequest"
import type * as Schema from "effect/Schema"

export { type HttpServerResponse, stream as streamResponse } from "@effect/platform/HttpServerResponse"

/** Whether a message is a server's request, and not a client's response. */
export const isServerRequest = (message: object): boolean => HttpServerRequest.TypeId in message

/** Gives an error the status with which an `HttpApi` answers it. */
export const withStatus = <A, I>(status: number, schema: Schema.Schema<A, I>): Schema.Schema<A, I> =>
  schema.annotations(HttpApiSchema.annotations({ status }))

/** Errors as an `HttpApi` takes them. */
export type ApiErrors<A, I> = Schema.Schema<A, I>

export { Union as apiErrors } from "effect/Schema"
