/** The terrain of `edit --terrain`. It is loaded only when that is given, and serves all the files of a run. */
import * as FetchHttpClient from "@effect/platform/FetchHttpClient"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { Services } from "../../io/GpxFile.js"
import * as Terrain from "../../io/Terrain.js"
import type { Gpx } from "../../model/Gpx.js"
import type { GpxError } from "../../model/GpxError.js"
import { progress } from "../display/terminal.js"

const onProgress = (tile: string, bytes: number): void =>
  progress(() => `Fetching ${tile}: ${(bytes / 1e6).toFixed(1)} MB`)

let service: Terrain.Service | undefined

export const fillFrom = (
  source: string,
  cache: string | undefined,
  gpx: Gpx,
  options: Terrain.FillOptions
): Effect.Effect<Gpx, GpxError, Services> =>
  Effect.gen(function* () {
    const layer = /^https?:/i.test(source)
      ? Layer.provide(Terrain.layerUrl(source, { cache, onProgress }), FetchHttpClient.layer)
      : Terrain.layerFolder(source)
    service ??= yield* Effect.provide(Terrain.Terrain, layer)
    return yield* Effect.provideService(Terrain.fill(gpx, options), Terrain.Terrain, service)
  })
