// What the library must do inside real programs: take turns, record, and read forms and pipes.
import { Effect, Fiber, Stream } from "effect"
import { Gpx, GpxEvent, GpxFile, GpxHttp, Import, Parser, Waypoint, Writer } from "effect-gpx"
import { layer, readFile } from "effect-gpx/node"
import { parse, parseString } from "effect-gpx/promise"
import { execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { chmodSync, chownSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it, vi } from "vitest"
import { SAMPLES } from "../support/imports.js"
import { at, bin, chunked, docOf, gpx, read, sample, tempFolder, trkpt, wpt } from "../support/index.js"

const run = (effect) => Effect.runPromise(Effect.provide(effect, layer))

describe("endless work in memory", () => {
  const endless = (head, body) =>
    Stream.concat(Stream.make(Buffer.from(head)), Stream.forever(Stream.make(Buffer.from(body))))
  const events = Stream.concat(GpxEvent.fromGpx(docOf([at(0)])), Stream.forever(Stream.make({ _tag: "Segment" })))

  it.each([
    ["reading", Parser.events(endless("<gpx><trk><trkseg>", trkpt().repeat(100)))],
    ["reading with no events", Parser.events(endless("<gpx>", "<!-- -->".repeat(100)))],
    ["importing", Import.events(endless("lat,lon\n", "1,2\n".repeat(1000)))],
    ["writing", Writer.encode(events)]
  ])("ends at a timeout: %s", async (_, stream) =>
    expect((await Effect.runPromise(Effect.flip(Effect.timeout(Stream.runDrain(stream), 50))))._tag).toBe(
      "TimeoutException"
    )
  )

  it("hears a signal within one chunk, and still runs synchronously", async () => {
    const text = gpx(wpt("<name>a &amp; b</name>").repeat(200_000))
    await expect(parse(Buffer.from(text), { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({
      name: "TimeoutError"
    })
    expect(parseString(text).waypoints).toHaveLength(200_000)
  })
})

describe("record", () => {
  const two = GpxEvent.fromGpx(docOf([at(0, 0), at(1, 10)]))
  const countIn = (path, mode = "strict") => Gpx.pointCount(read(readFileSync(path), { mode }).doc)

  it.each(["a.gpx", "a.gpx.gz"])("has the points in %s at once, and closes it on an interrupt", async (name) => {
    const path = join(tempFolder(), name)
    const fiber = Effect.runFork(Effect.provide(Stream.concat(two, Stream.never).pipe(GpxFile.record(path)), layer))
    await vi.waitFor(() => expect(countIn(path, "recover")).toBe(2))
    await Effect.runPromise(Fiber.interrupt(fiber))
    expect(countIn(path)).toBe(2)
  })

  it.each([
    [Stream.concat(two, Stream.fail({ _tag: "Gone" })), "Gone", 2],
    [Stream.fail({ _tag: "Gone" }), "Gone", 0],
    [
      GpxEvent.fromGpx({
        ...docOf(),
        tracks: [
          {
            segments: [
              {
                points: [
                  { lat: 1, lon: 2 },
                  { lat: 1, lon: 2, ele: NaN }
                ]
              }
            ]
          }
        ]
      }),
      "InvalidValue",
      1
    ],
    [Stream.concat(two, Stream.make({ _tag: "Track", header: { name: "a", number: -1 } })), "InvalidValue", 2],
    [Stream.concat(two, Stream.make({ _tag: "Waypoint", point: Waypoint.unsafeMake([1, 2]) })), "EventOrderError", 2]
  ])("closes the document after failure %#", async (events, tag, count) => {
    const path = join(tempFolder(), "a.gpx")
    expect([(await run(Effect.flip(GpxFile.record(path, events))))._tag, countIn(path)]).toEqual([tag, count])
  })

  it("replaces a file only if asked", async () => {
    const path = join(tempFolder(), "a.gpx")
    writeFileSync(path, "old")
    expect([(await run(Effect.flip(GpxFile.record(path, two)))).reason, readFileSync(path, "utf8")]).toEqual([
      "AlreadyExists",
      "old"
    ])
    await run(GpxFile.record(path, two, { overwrite: true }))
    expect(countIn(path)).toBe(2)
  })
})

describe("bodies", () => {
  const message = (body, headers, size = Infinity, status = 200) => ({ stream: chunked(body, size), headers, status })
  const form = async (...parts) => {
    const data = new FormData()
    for (const [name, value, type = ""] of parts)
      data.append(name, typeof value === "string" ? value : new File([value], "a.gpx", { type }))
    const request = new Response(data)
    return [Buffer.from(await request.arrayBuffer()), { "content-type": request.headers.get("content-type") }]
  }
  const russian = Buffer.from(
    `<?xml version="1.0" encoding="ISO-8859-1"?>${gpx(wpt("<name>\xc4\xee\xec</name>"))}`,
    "latin1"
  )
  const nameIn = async (...args) => (await Effect.runPromise(GpxHttp.read(...args))).waypoints[0].name
  const errorOf = async (...args) => (await Effect.runPromise(Effect.flip(GpxHttp.read(...args)))).message

  it.each([1, 7, Infinity])("takes the file and its charset out of a form, in chunks of %d", async (size) => {
    const parts = await form(
      ["note", "--\r\n<gpx>"],
      ["file", russian, "text/xml; charset=windows-1251"],
      ["after", "x"]
    )
    expect(await nameIn(message(...parts, size))).toBe("Дом")
  })

  it("needs to be told which of several files, and says if there is none", async () => {
    const [body, headers] = await form(["a", russian], ["b", Buffer.from(SAMPLES.kml)])
    expect(await errorOf(message(body, headers))).toMatch(/more than one file$/)
    expect(await nameIn(message(body, headers), { field: "b", reader: Import, onWarning() {} })).toBe("Hütte")
    expect(await errorOf(message(...(await form(["a", "text"]))))).toMatch(/no file/)
    expect(await errorOf(message(body.subarray(0, 200), headers))).toMatch(/cut short/)
  })

  it("puts a mark before the charset, and that before the declaration", async () => {
    const headers = { "content-type": 'application/gpx+xml; charset="cp1251"' }
    expect(await nameIn(message(russian, headers))).toBe("Дом")
    expect(await nameIn(message(`\uFEFF${gpx(wpt("<name>é</name>"))}`, headers))).toBe("é")
  })

  it("blames the status or the encoding", async () => {
    expect(await errorOf(message("<html></html>", {}, Infinity, 404))).toMatch(/status 404/)
    expect(await errorOf(message("\x01\x02", { "content-encoding": "br" }))).toMatch(/Content-Encoding is "br"/)
  })
})

describe("files", () => {
  it("reads a FIFO", async () => {
    const path = join(tempFolder(), "pipe")
    execFileSync("mkfifo", [path])
    spawn("sh", ["-c", `cat "${sample}" > "${path}"`])
    expect(await readFile(path)).toEqual(await readFile(sample))
  })

  it("leaves no temporary file on SIGHUP", async () => {
    const cwd = tempFolder()
    const child = spawn(process.execPath, [bin, "export", "-", "a.csv"], { cwd })
    await vi.waitFor(() => expect(readdirSync(cwd)).toHaveLength(1), 20_000)
    child.kill("SIGHUP")
    await once(child, "exit")
    expect(readdirSync(cwd)).toEqual([])
  })

  it.runIf(process.getuid() === 0)("keeps the group for another member, and blames a read-only folder", () => {
    const folder = tempFolder()
    const path = join(folder, "a.gpx")
    writeFileSync(path, "old")
    chownSync(path, 2001, 3000)
    chmodSync(path, 0o660)
    const rewrite = (user) =>
      execFileSync(
        process.execPath,
        [
          "--input-type=module",
          "-e",
          `import { Effect } from "effect"
        import { Gpx, GpxFile } from "effect-gpx"
        import { layer } from "effect-gpx/node"
        process.setgroups([3000]); process.setgid(${user}); process.setuid(${user})
        const saved = GpxFile.writeWithBackup(${JSON.stringify(path)}, Gpx.make({ creator: "t" }))
        console.log(await Effect.runPromise(Effect.provide(Effect.merge(saved), layer)) + "")`
        ],
        { encoding: "utf8" }
      )
    chmodSync(folder, 0o755)
    expect(rewrite(2002)).toContain(`folder ${folder}`)
    chmodSync(folder, 0o777)
    const owners = (...names) => names.map((it) => statSync(it)).map(({ gid, mode, uid }) => [uid, gid, mode & 0o777])
    expect(owners(rewrite(0).trim(), path)).toEqual([
      [2001, 3000, 0o660],
      [2001, 3000, 0o660]
    ])
    expect(owners(rewrite(2002).trim(), path)).toEqual([
      [2002, 3000, 0o660],
      [2002, 3000, 0o660]
    ])
  })
})
