// Each contender prepares its input, and gives the work to time. The work gives the number of points that it met.
import { readFileSync } from "node:fs"

const CHUNK = 64 * 1024

const chunksOf = (file) => {
  const bytes = readFileSync(file)
  return Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, i) => bytes.subarray(i * CHUNK, (i + 1) * CHUNK))
}

export const ours = async (file) => {
  const [library, Effect, Stream] = await Promise.all(
    ["../../dist/index.js", "effect/Effect", "effect/Stream"].map((name) => import(name))
  )
  const Sink = await import("effect/Sink")
  const Option = await import("effect/Option")
  const chunks = chunksOf(file)
  // The chunks come one by one, as from a file. `Stream.rechunk` would make them all at once, and V8 would conclude that
  // chunks live long, and keep the writer's output too until a full collection.
  const bytes = Stream.unfold(0, (i) => (i < chunks.length ? Option.some([chunks[i], i + 1]) : Option.none()))
  const count = (stream) => Effect.runPromise(Stream.run(stream, Sink.count))
  const parse = (options) => Effect.runPromise(library.Parser.parse(bytes, { onWarning() {}, ...options }))
  return { ...library, Effect, Stream, bytes, count, parse }
}

const occurrences = (chunks, word) => Buffer.concat(chunks).latin1Slice().split(word).length - 1

const xmldom = async () => new (await import("@xmldom/xmldom")).DOMParser()

export const contenders = {
  "bare sax": async (file) => {
    const { SAXParser } = await import("sax")
    const chunks = chunksOf(file)
    const pass = (onopentag) => {
      const parser = Object.assign(new SAXParser(true), { onopentag, onclosetag() {}, ontext() {} })
      for (const chunk of chunks) parser.write(chunk)
      parser.close()
    }
    const empty = () => {}
    // The handlers stay empty while they are timed, so the points are counted in a pass of their own afterwards.
    const verify = () => {
      let points = 0
      pass((tag) => (points += tag.name === "trkpt"))
      return points
    }
    return { work: () => pass(empty), verify }
  },
  "Parser.points": async (file) => {
    const { Parser, bytes, count } = await ours(file)
    return { work: () => count(Parser.points(bytes, { onWarning() {} })) }
  },
  // This reads no more than the reader on pugixml does, although it still checks everything.
  "Parser.points, no extensions": async (file) => {
    const { Parser, bytes, count } = await ours(file)
    return { work: () => count(Parser.points(bytes, { onWarning() {}, extensions: "skip" })) }
  },
  // A tokenizer of the caller's own gets every tag, so this is the speed for points that no template fits.
  "Parser.points, no template": async (file) => {
    const { Parser, Stream, Tokenizer, bytes, count } = await ours(file)
    const layer = Tokenizer.layer((handler, limits) => Tokenizer.sax(handler, limits))
    return { work: () => count(Stream.provideLayer(Parser.points(bytes, { onWarning() {} }), layer)) }
  },
  "Parser.parse": async (file) => {
    const { Gpx, parse } = await ours(file)
    return { work: async () => Gpx.trackPointCount(await parse()) }
  },
  "Import.parse": async (file) => {
    const { Effect, Gpx, Import, bytes } = await ours(file)
    return { work: async () => Gpx.trackPointCount(await Effect.runPromise(Import.parse(bytes, { onWarning() {} }))) }
  },
  "Writer.write": async (file) => {
    const { Effect, Stream, Writer, parse } = await ours(file)
    const output = Writer.write(await parse())
    return {
      work: () => Effect.runPromise(Stream.runDrain(output)),
      verify: async () => occurrences([...(await Effect.runPromise(Stream.runCollect(output)))], "<trkpt ")
    }
  },
  "gpx-parser-builder": async (file) => {
    const { default: GPX } = await import("gpx-parser-builder")
    const text = readFileSync(file, "utf8")
    return { work: () => GPX.parse(text).trk[0].trkseg[0].trkpt.length }
  },
  gpxjs: async (file) => {
    const [{ parseGPXWithCustomParser }, dom] = [await import("@we-gold/gpxjs"), await xmldom()]
    const text = readFileSync(file, "utf8")
    return {
      work: () =>
        parseGPXWithCustomParser(text, (xml) => dom.parseFromString(xml, "text/xml"))[0].tracks[0].points.length
    }
  },
  togeojson: async (file) => {
    const [readers, dom] = [await import("@tmcw/togeojson"), await xmldom()]
    const read = readers[file.split(".").at(-1)]
    const text = readFileSync(file, "utf8")
    return { work: () => read(dom.parseFromString(text, "text/xml")).features[0].geometry.coordinates.length }
  },
  "gpx-builder (writes)": async (file) => {
    const { buildGPX, GarminBuilder } = await import("gpx-builder")
    const { Gpx, Sensors, parse } = await ours(file)
    const points = Array.from(Gpx.trackPoints(await parse()), (point) => {
      const { airTemperature: atemp, cadence: cad, heartRate: hr } = Sensors.read(point)
      const sensors = hr === undefined ? {} : { atemp, cad, hr }
      return new GarminBuilder.MODELS.Point(point.lat, point.lon, {
        ele: point.ele,
        time: new Date(point.time.epochMillis),
        ...sensors
      })
    })
    const builder = new GarminBuilder().setSegmentPoints(points)
    return { work: () => buildGPX(builder.toObject()).split("<trkpt ").length - 1 }
  }
}
