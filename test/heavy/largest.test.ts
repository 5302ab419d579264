// What a server does after an upload is as safe as the upload: in a heap of 512 MB it finishes, or refuses.
import { Edit, Locate, Stats } from "effect-gpx"
import { execFile } from "node:child_process"
import { join } from "node:path"
import { promisify } from "node:util"
import { expect, it } from "vitest"
import { root } from "../support/index.js"
import { CALLS } from "./largest.mjs"

/** Their reference says that they return an object for each point. */
const PER_POINT = ["Edit.setTimes", "GeoJson.fromGpx", "Gpx.toJson", "Stats.profile"]

const ALL = Object.keys(CALLS).filter((name) => !PER_POINT.includes(name))

/** To try every call on every shape takes ten minutes, so the later shapes get those that hold the most. */
const GREEDY = ALL.filter((name) => /^Analysis|hideEnds|splitByGap|write (fit|geojson)|Plot|Locate.nearest/.test(name))

it.each([
  ["bare", ALL, ["Edit.splitByGap", "Edit.waypointsToTrack"]],
  [
    "globe",
    ALL,
    ["Edit.resample", "Edit.splitByDistance", "Edit.waypointsToTrack", "Export.write fit", "Stats.splits"]
  ],
  ["timed", GREEDY, ["Edit.splitByGap"]],
  ["route", GREEDY, ["Edit.splitByGap"]],
  ["tracks", GREEDY, ["Edit.splitByGap"]],
  ["waypoints", GREEDY, []]
])("the largest upload of shape %s", { timeout: 900_000 }, async (shape, names, refused) => {
  const words = ["--max-old-space-size=512", join(root, "test/heavy/largest.mjs"), shape, ...names]
  const { stdout } = await promisify(execFile)(process.execPath, words)
  const results = JSON.parse(`[${stdout.trim().replaceAll("\n", ",")}]`)
  expect(results.map(({ name }) => name)).toEqual(names)
  expect(results.filter(({ outcome }) => outcome !== "done").map(({ name }) => name)).toEqual(refused)
})

it("has a call for each edit, figure and search that takes a document and no function of the user's", () => {
  const names = Object.entries({ Edit, Locate, Stats }).flatMap(([module, all]) =>
    Object.keys(all).map((name) => `${module}.${name}`)
  )
  const OTHERS = /\.([A-Z]|(map|filter|flatMap|tryMap)[A-Z]|routeToTrack|trackToRoute|of(?!Gpx)|sink|toJson|fromJson)/
  expect(names.filter((name) => !OTHERS.test(name) && !(name in CALLS))).toEqual([])
})
