/** The platform's HTTP server. */
import * as HttpApiSchema from "effect/http-api/HttpApiSchema"
import * as HttpServerRequest from "effect/http/HttpServerRequest"
import type * as Schema from "effect/Schema"

export { type HttpServerResponse, stream as streamResponse } from "effect/http/HttpServerResponse"

/** Whether a message is a server's request, and not a client's response. */
export const isServerRequest = (message: object): boolean => HttpServerRequest.TypeId in message

/** Gives an error the status with which an `HttpApi` answers it. */
export const withStatus = <A, I>(status: number, schema: Schema.Codec<A, I>): Schema.Codec<A, I> =>
  HttpApiSchema.status(status)(schema)

/** Errors as an `HttpApi` takes them. It would answer all the members of a union with 500, so they are a list. */
export type ApiErrors<A, I> = ReadonlyArray<Schema.Codec<A, I>>

export const apiErrors = <Members extends ReadonlyArray<Schema.Top>>(...members: Members): Members => members
