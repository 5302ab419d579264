/**
 * Keeps a document true after an edit: it works stored bounds out afresh, and drops the extensions that were worked out
 * from points which have changed. It compares the result with its sources, so no edit has to know of any vendor.
 */
import { isSamePlace } from "../../analysis/filter/sample.js"
import type { Lines, PointList } from "../../analysis/walk/lines.js"
import { type Extension, type Holder, replaceAll } from "../../model/Extension.js"
import { type Gpx, refreshBounds } from "../../model/Gpx.js"
import { timeOf } from "../../model/internal/arguments.js"
import type { Track } from "../../model/Track.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { mapKnownIn, meaningOf } from "../../vendors/meanings.js"
import type { Meaning } from "../../vendors/vendor.js"

const linesIn = (segments: ReadonlyArray<PointList>): Lines =>
  segments.map(({ points }) => points).filter((it) => it.length > 0)
const trackLines = (gpx: Gpx): Lines => linesIn(gpx.tracks.flatMap((track) => track.segments))

const isSameLine = (a: ReadonlyArray<Waypoint>, b: ReadonlyArray<Waypoint> = []): boolean =>
  a === b || (a.length === b.length && a.every((point, i) => b[i] !== undefined && isSamePlace(point, b[i])))

const startsWith = (after: Lines, before: Lines): boolean => before.every((line, i) => isSameLine(line, after[i]))

/** Whether each value that there was is still there. Times may all have moved by one amount. */
const keeps = (what: Meaning["dependsOn"], before: Lines, after: Lines): boolean => {
  const valueOf = (point: Waypoint | undefined): number | undefined =>
    point && (what === "times" ? timeOf(point) : point.ele)
  let shift = what === "times" ? undefined : 0
  return before.every((line, i) =>
    line.every((point, j) => {
      const old = valueOf(point)
      const change = (valueOf(after[i]?.[j]) ?? NaN) - (old ?? NaN)
      return old === undefined || change === (shift ??= change)
    })
  )
}

/** What is known of how some lines changed. Each answer is worked out once, when it is first asked for. */
class Change {
  private readonly answers = new Map<Meaning["dependsOn"], boolean>()

  constructor(
    private readonly before: Lines,
    private readonly after: Lines
  ) {}

  keeps(what: Meaning["dependsOn"]): boolean {
    const { after, answers, before } = this
    const known = answers.get(what)
    if (known !== undefined) return known
    const answer =
      what === undefined ? before.length === after.length && startsWith(after, before) : keeps(what, before, after)
    answers.set(what, answer)
    return answer
  }
}

const withoutDerived = <A extends Holder>(holder: A, isStale: (meaning: Meaning) => boolean): A =>
  mapKnownIn(holder, (element, meaning) => (meaning.derived !== undefined && isStale(meaning) ? undefined : element))

/** Tells for each total whether the part that now holds it has the points that it was worked out from. */
class StoredTotals {
  private readonly origins = new Map<Extension, Lines>()

  note({ extensions }: Holder, lines: () => Lines): void {
    const totals = extensions?.filter((element) => meaningOf(element)?.derived === "total") ?? []
    const all = totals.length === 0 ? [] : lines()
    for (const element of totals) this.origins.set(element, all)
  }

  /** `linesNow` gives the lines to compare with those that a total came from. */
  settle<A extends Holder>(holder: A, linesNow: (before: Lines) => Lines): A {
    if (holder.extensions?.some((element) => this.origins.has(element)) !== true) return holder
    const changes = new Map<Lines, Change>()
    const kept = holder.extensions.flatMap((element) => {
      const before = this.origins.get(element)
      if (before === undefined) return element
      const change = changes.get(before) ?? new Change(before, linesNow(before))
      changes.set(before, change)
      return withoutDerived({ extensions: [element] }, ({ dependsOn }) => !change.keeps(dependsOn)).extensions ?? []
    })
    return replaceAll(holder, kept)
  }
}

/** A running value, such as the distance so far, is true as long as all the points up to it are as they were. */
const settleRunning = (track: Track, before: Track | undefined): Track => {
  const old = linesIn(before?.segments ?? [])
  let line = 0
  let isTrue = true
  const segments = track.segments.map((segment) => {
    if (segment.points.length === 0) return segment
    const oldPoints = old[line++] ?? []
    const changesAt = isTrue ? segment.points.findIndex((point, i) => !isSamePlace(point, oldPoints[i] ?? NOWHERE)) : 0
    isTrue = changesAt === -1 && segment.points.length === oldPoints.length
    if (changesAt === -1) return segment
    const isRunning = ({ derived }: Meaning): boolean => derived === "running"
    return { ...segment, points: segment.points.map((it, i) => (i < changesAt ? it : withoutDerived(it, isRunning))) }
  })
  return { ...track, segments }
}

const NOWHERE = { lat: NaN, lon: NaN }

const startOf = (track: Track): string => {
  const [point] = linesIn(track.segments)[0] ?? []
  return `${point?.lat} ${point?.lon}`
}

/** Makes the function that settles each result of an edit of these documents. */
export const settling = (sources: ReadonlyArray<Gpx>): ((edited: Gpx) => Gpx) => {
  const totals = new StoredTotals()
  const byStart = new Map<string, Array<Track>>()
  for (const gpx of sources) {
    totals.note(gpx, () => trackLines(gpx))
    for (const route of gpx.routes) totals.note(route, () => linesIn([route]))
    for (const track of gpx.tracks) {
      totals.note(track, () => linesIn(track.segments))
      for (const segment of track.segments) totals.note(segment, () => linesIn([segment]))
      const others = byStart.get(startOf(track)) ?? []
      if (others.length < MAX_CANDIDATES) byStart.set(startOf(track), [...others, track])
    }
  }
  const indexed = sources.filter((gpx) => gpx.routes.length > 0).map(trackLines)

  const settleTrack = (track: Track): Track => {
    const [first = []] = linesIn(track.segments)
    const candidates = byStart.get(startOf(track)) ?? []
    const before = candidates.find((it) => isSameLine(first, linesIn(it.segments)[0])) ?? candidates[0]
    const { segments } = settleRunning(track, before)
    return {
      ...totals.settle(track, () => linesIn(segments)),
      segments: segments.map((segment) => totals.settle(segment, () => linesIn([segment])))
    }
  }

  return (edited) => {
    const lines = trackLines(edited)
    const hasTrueIndexes = indexed.every((before) => startsWith(lines, before))
    // A document's totals, such as laps, stay true when other tracks come before or after theirs.
    const own = totals.settle(edited, (before) => {
      const start = lines.findIndex((line) => isSameLine(line, before[0]))
      return lines.slice(Math.max(start, 0), Math.max(start, 0) + before.length)
    })
    return refreshBounds({
      ...own,
      routes: edited.routes.map((route) => ({
        ...totals.settle(route, () => linesIn([route])),
        points: hasTrueIndexes
          ? route.points
          : route.points.map((it) => withoutDerived(it, ({ derived }) => derived === "index"))
      })),
      tracks: edited.tracks.map(settleTrack)
    })
  }
}

/** Many tracks may start at one place, and comparing each with all the others would take quadratic time. */
const MAX_CANDIDATES = 16

/** The result of an edit of one document, made true again. */
export const settle = (source: Gpx, edited: Gpx): Gpx => settling([source])(edited)
