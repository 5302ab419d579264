/** The platform's HTTP client. */
export { HttpClient } from "effect/http/HttpClient"
export type { HttpClientResponse } from "effect/http/HttpClientResponse"
