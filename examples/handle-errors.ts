// Tells errors apart by their tags, and saves what it can of a recording that was cut short.
// npm run example examples/handle-errors.ts
import { NodeRuntime } from "@effect/platform-node"
import { Console, Effect } from "effect"
import { Gpx, Parser } from "effect-gpx"

const uploads = [
  "<!DOCTYPE html><html><title>Sign in</title></html>",
  `<gpx version="1.1" creator="watch" xmlns="http://www.topografix.com/GPX/1/1">
    <trk><trkseg><trkpt lat="47.1" lon="11.1"/><trkpt lat="47.2" lon="11.2"/><trkpt lat="47.`
]

const describe = (text: string) =>
  Parser.parseString(text).pipe(
    Effect.catchTag("InvalidXml", ({ line }) =>
      Parser.parseString(text, { mode: "recover", onWarning: () => Console.log(`Broken on line ${line}, recovering`) })
    ),
    Effect.map((gpx) => `${Gpx.pointCount(gpx)} points`),
    Effect.catchTag("NotGpx", ({ seems }) => Effect.succeed(`Not GPX but ${seems}`))
  )

NodeRuntime.runMain(Effect.forEach(uploads, (text) => Effect.flatMap(describe(text), Console.log)))
