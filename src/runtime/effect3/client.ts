/** The platform's HTTP client. Effect 4 has it in `effect/http`. */
export { HttpClient } from "@effect/platform/HttpClient"
export type { HttpClientResponse } from "@effect/platform/HttpClientResponse"
