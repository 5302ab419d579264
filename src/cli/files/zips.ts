/** A zip of several recordings stands for them, as a folder does. */
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { entriesIn, type EntriesOptions } from "../../formats/import/entries.js"
import { LazyImport } from "../../formats/import/lazy.js"
import { isOneDocument } from "../../formats/import/unzip.js"
import { type Bytes, bytesOf, type Found } from "./input.js"

interface Member {
  readonly name: string
  readonly bytes: Bytes
  /** It stands for the rest of a zip that could not be read to its end, and its bytes fail with the reason. */
  readonly isBreak?: boolean
}

/** Garmin's export keeps the recordings in zips of their own, so one level of those is opened too. */
const membersOf = (zip: Bytes, options: EntriesOptions, path = ""): Stream.Stream<Member, never, FileSystem> =>
  entriesIn(zip, options).pipe(
    Stream.flatMap(({ bytes, name }): Stream.Stream<Member, never, FileSystem> =>
      path === "" && /\.zip$/i.test(name)
        ? membersOf(bytes, options, `${name}/`)
        : Stream.succeed({ name: path + name, bytes })
    ),
    Stream.catchAll((error) => Stream.succeed({ name: path, bytes: Stream.fail(error), isBreak: true }))
  )

/** Most tables in a service's export are indexes and settings, which nobody misses. */
const isTableOfPlaces = ({ bytes, name }: Member): Effect.Effect<boolean, never, FileSystem> =>
  /\.csv(\.gz)?$/i.test(name)
    ? Effect.match(Stream.runCount(Stream.take(LazyImport.points(bytes, { as: "track", onWarning: () => {} }), 1)), {
        onSuccess: (count) => count > 0,
        onFailure: (error) => "option" in error && error.option === "dateOrder"
      })
    : Effect.succeed(false)

/** The wanted files of a zip, or `undefined` if it is one document or has none. It reads the zip once for the names. */
export const inZip = (
  zip: string,
  wanted: RegExp,
  options: EntriesOptions
): Effect.Effect<Found | undefined, never, FileSystem> =>
  Effect.gen(function* () {
    const members = membersOf(bytesOf(zip), options)
    const fileOf = ({ name }: Pick<Member, "name">): string => `${zip}/${name}`.replace(/\/$/, "")
    const listed = Stream.mapEffect(members, (it) =>
      Effect.map(isTableOfPlaces(it), (isTable) => ({ name: it.name, isTable }))
    )
    const all = [...(yield* Stream.runCollect(listed))]
    const files = all.filter(({ name }) => wanted.test(name)).map(fileOf)
    if (files.length === 0 || isOneDocument(all)) return undefined
    return {
      files,
      passedOver: all.filter(({ isTable }) => isTable).map(fileOf),
      inputs: Stream.map(
        Stream.filter(members, ({ isBreak, name }) => isBreak ?? wanted.test(name)),
        (it) => ({ file: fileOf(it), inZip: it.bytes })
      )
    }
  })
