/** Tiles on a server. */
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { HttpClient, HttpClientResponse } from "#runtime/client"
import { catchAll } from "#runtime/renamed"
import { InvalidValue, IoError } from "../../model/GpxError.js"
import { aboveZero, checkOptional, checkSeconds, type DurationInput } from "../../model/internal/arguments.js"
import { counts } from "../../model/internal/ranges.js"
import { type Load, tileIn } from "./load.js"

/** How to fetch tiles. */
export interface FetchOptions {
  /** How long one attempt at a tile may take, and how long a server may ask to be left alone. The default is two minutes. */
  readonly timeout?: DurationInput | undefined
  /** How often to try again after a broken connection, a timeout or a busy server. The default is 3. */
  readonly retries?: number | undefined
  /** Hears how many bytes of a tile have come. */
  readonly onProgress?: ((tile: string, bytes: number) => void) | undefined
}

const REDIRECTS = [301, 302, 303, 307, 308]
const MAX_REDIRECTS = 10

/** The milliseconds before the first retry. Each later one waits twice as long. */
const FIRST_WAIT = 250

const httpUrl = (text: string, base?: URL): URL | undefined => {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined
  return url?.protocol === "http:" || url?.protocol === "https:" ? url : undefined
}

/** It throws `InvalidValue` for a bad template, which it does not show, since it may hold a password or a key. */
const urlsOf = (template: string): ((name: string) => URL) => {
  const pattern = String(template).includes("{tile}")
    ? template
    : String(template).replace(/\/?(?=[?#]|$)/, "/{lat}/{tile}.hgt.gz")
  const filled = (name: string): string => pattern.replaceAll("{tile}", name).replaceAll("{lat}", name.slice(0, 3))
  if (
    /[{}]/.test(filled("N00E000")) ||
    !/^https?:\/\/[^/]/i.test(template) ||
    httpUrl(filled("N00E000")) === undefined
  ) {
    throw new InvalidValue({
      message: "The URL must be of http or https, with no other placeholders than {tile} and {lat}"
    })
  }
  return (name) => new URL(filled(name))
}

/** `fetch` refuses a URL with a name and a password, so they go in a header. */
const credentialsOf = ({ password, username }: URL): Record<string, string> => {
  // A URL holds them as ASCII, with their other bytes escaped.
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16))
  )
  return bytes === ":" ? {} : { authorization: `Basic ${btoa(bytes)}` }
}

/** The milliseconds that a `Retry-After` asks for, as seconds or as a date. */
const waitIn = (header: string | undefined, now: number): number =>
  (/^\s*\d+\s*$/.test(header ?? "") ? 1000 * Number(header) : Date.parse(header ?? "") - now) || 0

/** A failure that may pass, and the milliseconds to wait at least. */
class Passing {
  constructor(
    readonly problem: string,
    readonly wait = 0
  ) {}
}

/** It throws `InvalidValue` for a bad template or option. */
export const fromUrl = (client: HttpClient, template: string, options: FetchOptions): Load => {
  const urlOf = urlsOf(template)
  const millis = 1000 * checkSeconds("timeout", options.timeout ?? 120, aboveZero)
  const retries = checkOptional("retries", options.retries, counts) ?? 3

  const get = (url: URL, headers: Record<string, string>): Effect.Effect<HttpClientResponse, Passing> =>
    client.get(`${url.origin}${url.pathname}${url.search}`, { headers }).pipe(
      // A trace would record the key in the query, and its headers make a browser ask the server's leave first.
      Effect.withTracerEnabled(false),
      // A client may be set to fail on every status but 200.
      catchAll((error) =>
        "response" in error && error.response !== undefined
          ? Effect.succeed(error.response)
          : Effect.fail(new Passing("the server cannot be reached"))
      )
    )

  return (name) => {
    const first = urlOf(name)
    const source = first.origin + first.pathname
    const failure = (problem: string, reason: string): IoError =>
      new IoError({ message: `Cannot fetch ${source}: ${problem}`, reason })

    const attempt = Effect.gen(function* () {
      let url = first
      for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        const response = yield* get(url, url.origin === first.origin ? credentialsOf(first) : {})
        const { headers, status } = response
        if (status === 200) {
          const chunks = Stream.mapError(response.stream, () => failure("the connection broke", "Transport"))
          const tile = tileIn(chunks, name, source, (count) => options.onProgress?.(name, count))
          return yield* Effect.mapError(tile, (it) =>
            it.reason === "Transport" ? new Passing("the connection broke") : it
          )
        }
        if (status === 404 || status === 410) return undefined
        const problem = `the server answered with status ${status}`
        // A bucket that may not be listed answers so for a file that it lacks.
        if (status === 403) return failure(problem, "Refused")
        if (status >= 500 || status === 408 || status === 429)
          return yield* Effect.fail(
            new Passing(problem, waitIn(headers["retry-after"], yield* Clock.currentTimeMillis))
          )
        const next = REDIRECTS.includes(status) && headers.location ? httpUrl(headers.location, url) : undefined
        if (next === undefined) return yield* failure(problem, "Refused")
        url = next
      }
      return yield* failure("the server redirects without end", "Refused")
    })

    const tryFrom = (tries: number): ReturnType<Load> =>
      catchAll(Effect.timeout(attempt, millis), (error) => {
        if (error instanceof IoError) return Effect.fail(error)
        const { problem, wait } = error instanceof Passing ? error : new Passing("it took too long")
        if (wait > millis)
          return Effect.fail(failure(`${problem}, and asks to wait ${Math.ceil(wait / 1000)} s`, "Transport"))
        if (tries === retries) return Effect.fail(failure(problem, "Transport"))
        return Effect.flatMap(Effect.sleep(Math.max(wait, FIRST_WAIT * 2 ** tries)), () => tryFrom(tries + 1))
      })
    return tryFrom(0)
  }
}
