import { Gpx } from "effect-gpx"
import { describe, expect, it } from "vitest"
import { cli, fixture, gpx, read, trk, trkpt, wpt, write } from "../support/index.js"
import { workspace } from "../support/workspace.js"

const lines = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))

describe("info", () => {
  it("prints a line of JSON for each file, and goes on after a failure", () => {
    const result = workspace().run("info none.gpx - --json ride.gpx", { input: "<gpx/>" })
    const [missing, piped, ride] = lines(result)
    expect([result.status, missing]).toEqual([
      1,
      { file: "none.gpx", error: "Cannot read none.gpx: no such file or directory" }
    ])
    expect([piped.file, piped.creator, piped.warnings.length, piped.trackPoints]).toEqual(["-", undefined, 3, 0])
    expect(ride).toMatchObject({
      name: "Morning loop",
      trackPoints: 421,
      endTime: "2024-06-01T08:55:45.000Z",
      warnings: []
    })
  })

  it("prints an aligned summary in the units asked for", () => {
    const { stdout } = workspace().run("--units imperial info ride.gpx --verbose")
    expect(stdout).toContain("\n  Distance    15.74 mi, 15.77 mi in 3D\n  Elevation   2001 ft to 3543 ft\n")
    expect(stdout).toMatch(/Profile {5}▁[▁-▇]+█[▁-█]+▁\n/)
    expect(stdout).toMatch(/2\. .* Summit café\n\n {2}Tracks\n {4}1\. {2}421 points/)
  })

  const workout = (date, track = "") =>
    `<TrainingCenterDatabase><Activities><Activity Sport="Biking"><Lap StartTime="${date}T23:30:00Z"><TotalTimeSeconds>600</TotalTimeSeconds>
      <DistanceMeters>5000</DistanceMeters><AverageHeartRateBpm><Value>140</Value></AverageHeartRateBpm>${track}</Lap></Activity></Activities></TrainingCenterDatabase>`
  const spot = (lat) =>
    `<Trackpoint><Position><LatitudeDegrees>${lat}</LatitudeDegrees><LongitudeDegrees>2</LongitudeDegrees></Position></Trackpoint>`

  it("names the format and the sport, and shows the device's figures and laps", () => {
    const { run } = workspace({ "a.tcx": workout("2024-01-31", `<Track>${spot(1)}${spot(1.01)}</Track>`) })
    expect(run("info a.tcx --laps").stdout).toMatch(
      /Format +TCX\n +Sport +cycling\n[^]*1.11 km, 5.00 km by the device\n[^]*1\. +5.00 km +0:10:00 .* 140 bpm/
    )
    expect(lines(run("info a.tcx --json --laps"))).toMatchObject([
      { format: "tcx", type: "Biking", recorded: { distance: 5000 }, laps: [{ averageHeartRate: 140 }] }
    ])
    expect(run("plot a.tcx -").stdout).toContain("<title>a</title>")
    expect(lines(run("info ride.gpx --json --splits 10km"))[0].splits).toHaveLength(3)
  })

  it("lists files by date, indoor ones too, and totals them by month", () => {
    const { run } = workspace({ "z.tcx": workout("2024-01-31"), "y.tcx": workout("2024-02-10") })
    expect(run("info --table .").stdout).toMatch(
      /z.tcx .* cycling +5.00 km.*\ny.tcx.*\nride.gpx .* Morning loop\nTotal of 3 files +35.33 km/
    )
    expect(run("info --by month . --time-zone +01:00").stdout).toMatch(
      /\n2024-02 +2 +10.00 km.*\n2024-06 +1 .*\nTotal +3 /
    )
  })

  it("prints losses in full, and the harmless warnings as asked", () => {
    const input = gpx(wpt("<extensions><power>1</power></extensions>").repeat(3) + wpt("<ele>x</ele>"))
    const told = (...flags) =>
      cli(["info", "-", ...flags], { input })
        .stderr.trim()
        .split("\n")
    expect(told()).toEqual([
      expect.stringContaining("A value was skipped"),
      expect.stringContaining("3 harmless faults")
    ])
    expect([told("--quiet").length, told("--verbose").length, told("--verbose")[0]]).toEqual([
      1,
      4,
      expect.stringContaining("invalid-value")
    ])
  })

  it("shows pauses, days and metres", () => {
    const timed = (lat, day) => trkpt(lat, `<time>2024-06-0${day}T08:00:00Z</time>`)
    const input = gpx(`<trk><trkseg>${timed(1, 1)}${timed(1.001, 2)}</trkseg><trkseg>${timed(1, 4)}</trkseg></trk>`)
    const { stdout } = cli(["info", "-"], { input })
    expect(stdout).toMatch(/Distance +111 m\n/)
    expect(stdout).toContain("3 d 0:00:00 elapsed, 0:00:00 moving, 1 d 0:00:00 stopped, 2 d 0:00:00 paused")
  })

  it("gives the same in any time zone and locale", () => {
    const input = gpx(trk(trkpt(1.5, "<time>2021-03-28T02:30:00</time>")))
    const outputs = [
      { TZ: "UTC" },
      { TZ: "Europe/Berlin", LC_ALL: "de_DE.UTF-8" },
      { TZ: "Asia/Kathmandu", LC_ALL: "ar_EG.UTF-8" }
    ].map((env) => cli(["info", "-"], { input, env }).stdout)
    expect([...new Set(outputs)]).toEqual([expect.stringContaining("2021-03-28 02:30:00 UTC")])
  })
})

describe("format", () => {
  it("takes the writer's options", () => {
    const { stdout } = workspace().run("format ride.gpx - --gpx-version 1.0 --indent tab --precision=2")
    expect(stdout).toMatch(/^\t<wpt lat="47.28" lon="11.41">$/m)
    expect(read(stdout, { mode: "strict" }).doc.version).toBe("1.0")
  })

  it("sorts a file that is out of order, between files and between pipes, and warns once", () => {
    const input = gpx(
      `<trk><trkseg>${trkpt().repeat(9000)}</trkseg><name>late</name></trk>${wpt()}<metadata><name>m</name></metadata>`
    )
    const { names, run, text } = workspace({ "a.gpx": input })
    const piped = run("format - - --verbose", { input })
    expect([piped.stdout, piped.stderr.trim().split("\n").length]).toEqual([write(read(input).doc), 3])
    expect([run("format a.gpx a.gpx").status, text("a.gpx"), names()]).toEqual([0, piped.stdout, ["a.gpx", "ride.gpx"]])
  })

  it.each([
    ["a value was skipped", gpx(wpt("<ele>high</ele>")), "format a.gpx ./a.gpx"],
    ["a comment was", gpx("<!-- note -->"), "edit a.gpx a.gpx --reverse"],
    [
      "an entity held markup",
      `<!DOCTYPE gpx [<!ENTITY e "<b/>">]>${gpx(wpt("<name>&e;</name>"))}`,
      "format a.gpx a.gpx"
    ],
    [
      "an xsi attribute was",
      gpx(wpt(), ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="gpxType"'),
      "format a.gpx a.gpx"
    ],
    ["the end was cut", gpx(wpt()).slice(0, -3), "merge ride.gpx a.gpx -o a.gpx --mode recover"],
    ["the version holds less", fixture("everything-1.1.gpx").toString(), "format a.gpx a.gpx --gpx-version 1.0"]
  ])("keeps a backup of an input that it overwrites when %s", (_, content, line) => {
    const { run, text } = workspace({ "a.gpx": content })
    expect(run(line)).toMatchObject({ status: 0, stderr: expect.stringContaining("a.gpx.bak") })
    expect(text("a.gpx.bak")).toBe(content)
  })

  it("writes nothing for half a file, and names the way out", () => {
    const { names, run } = workspace({ "cut.gpx": fixture("cases/truncated-recording.gpx") })
    for (const output of ["-", "out.gpx"]) {
      expect(run(`format cut.gpx ${output}`)).toMatchObject({
        status: 1,
        stdout: "",
        stderr: expect.stringContaining("--mode recover")
      })
    }
    expect(names()).toEqual(["cut.gpx", "ride.gpx"])
  })
})

it("validate lists findings with their places, and fails only for a breach", () => {
  const { run } = workspace({ "odd.gpx": gpx(`\n${wpt("<sat>99</sat>")}`), "bad.gpx": gpx(`\n${wpt("<sat>x</sat>")}`) })
  expect(run("validate ride.gpx odd.gpx")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ride.gpx: valid\nodd.gpx:2:1: warning: /)
  })
  expect(run("validate bad.gpx")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^bad.gpx:2:27: error: .*\nbad.gpx: invalid, 1 error, 0 warnings/)
  })
  expect(lines(run("validate --json bad.gpx ride.gpx")).map(({ file, isValid }) => [file, isValid])).toEqual([
    ["bad.gpx", false],
    ["ride.gpx", true]
  ])
})

it("convert makes a track of waypoints, or says what else to use", () => {
  const { doc, run } = workspace({
    "w.gpx": gpx(["WP10", "WP2"].map((name) => wpt(`<name>${name}</name>`)).join("") + trk(trkpt()))
  })
  expect(run("convert w.gpx out.gpx --sort-name --name N --desc D --preserve --verbose").stderr).toContain(
    "2 waypoints"
  )
  expect(doc("out.gpx")).toMatchObject({
    waypoints: { length: 2 },
    tracks: [{}, { name: "N", desc: "D", segments: [{ points: [{ name: "WP2" }, { name: "WP10" }] }] }]
  })
  expect(run("convert - -", { input: gpx("") })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/"format".*"export"/)
  })
})

it.each([
  ["convert a.tcx a.gpx", /use "import a.tcx a.gpx"/],
  ["ride.gpx", /use "info ride.gpx"/],
  ["merge ride.gpx ride.gpx out.gpx", /use --output out.gpx/]
])("guesses what was meant by %s", (line, advice) => {
  const position = "<Position><LatitudeDegrees>1</LatitudeDegrees><LongitudeDegrees>2</LongitudeDegrees></Position>"
  const lap = `<Lap><Track><Trackpoint>${position}</Trackpoint></Track></Lap>`
  const tcx = `<TrainingCenterDatabase><Activities><Activity>${lap}</Activity></Activities></TrainingCenterDatabase>`
  const { status, stderr, stdout } = workspace({ "a.tcx": tcx }).run(line)
  expect([status > 0, stdout, stderr]).toEqual([true, "", expect.stringMatching(advice)])
})

it("split cuts at the midnight of its zone", () => {
  const { run } = workspace()
  const days = (zone) => run(`split ride.gpx day.gpx --by day --time-zone ${zone}`).stdout
  expect([days("UTC"), days("-08:00")]).toEqual(["day-1.gpx\n", "day-1.gpx\nday-2.gpx\n"])
})

it("split and merge undo each other", () => {
  const { doc, run } = workspace()
  expect(run("split ride.gpx part.gpx --gap 10m").stdout).toBe("part-1.gpx\npart-2.gpx\n")
  run("merge part-1.gpx part-2.gpx --join tracks -o whole.gpx")
  expect(doc("whole.gpx")).toEqual(doc("ride.gpx"))
  expect(run("split ride.gpx km.gpx.gz --distance 2km").stdout).toMatch(/^km-01.gpx.gz\n[^]*km-13.gpx.gz\n$/)
})

it("edit takes negative values, and applies its flags in a fixed order", () => {
  const { doc, run } = workspace()
  const result = run(
    "edit ride.gpx out.gpx --to 2024-06-01T06:10:00Z --shift -1h30m --box -20,47,12,48 --hide 47.2787,11.415,100ft --strip-extensions"
  )
  const points = [...Gpx.trackPoints(doc("out.gpx"))]
  expect([result.stderr, doc("out.gpx").waypoints.length, points[0].time.toJSON(), points[0].extensions]).toEqual([
    "",
    1,
    "2024-06-01T06:00:00.000Z",
    undefined
  ])
  expect(points.at(-1).time.toJSON()).toMatch(/T06:09/)
})

it.each(["r.geojson", "r.csv", "r.csv.gz"])("export and import go through %s", (name) => {
  const { run } = workspace()
  run(`export ride.gpx ${name}`)
  run(`import ${name} back.gpx`)
  const [ride, back] = lines(run("info --json ride.gpx back.gpx"))
  expect(back).toEqual({
    ...ride,
    file: "back.gpx",
    name: undefined,
    ...(name.includes("csv") && { type: undefined, sport: undefined })
  })
})

it("import reads UTF-16 and a named code page, and plot draws", () => {
  const cyrillic = Buffer.from("name,lat,lon\n\xC3\xEE\xF0\xE0,1,2", "latin1")
  expect(cli(["import", "-", "-", "--format=csv", "--encoding=cp1251"], { input: cyrillic }).stdout).toContain("Гора")
  const input = Buffer.from("\uFEFFname\tlat\tlon\r\nHütte\t1\t2\r\n", "utf16le")
  expect(cli(["import", "-", "-", "--format", "csv"], { input }).stdout).toContain("<name>Hütte</name>")
  expect(workspace().run("plot ride.gpx - --width 400 --units nautical").stdout).toMatch(
    /^<svg [^>]*width="400"[^]*Distance \(nmi\)/
  )
})

it("info lists the best efforts of many files, for each sport", () => {
  const { run } = workspace()
  for (const [name, speed] of [
    ["slow", 18],
    ["fast", 72]
  ])
    run(`edit ride.gpx ${name}.gpx --start 2024-07-01 --speed ${speed}km/h`)
  expect(run("info . --table --best").stdout).toMatch(
    /Best times, cycling\n +1\. +400 m +0:00:20 +72.0 km.h +2024-07-01 +fast.gpx\n/
  )
})
