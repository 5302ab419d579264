/** The platform's HTTP client. */
export { HttpClient } from "effect/http/HttpClient"
