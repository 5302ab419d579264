/** What a course tells its rider, and where. A place is told on every pass, and a turn only on the pass that makes it. */
import { type Approach, NearestFinder } from "../../analysis/locate/nearest.js"
import type { WayIndex } from "../../analysis/locate/wayIndex.js"
import { kindOf } from "../../analysis/walk/lines.js"
import { labelledIn } from "../../edit/internal/simplify.js"
import { bearing } from "../../geo/Geodesy.js"
import type { Gpx } from "../../model/Gpx.js"
import { refuse } from "../../model/internal/arguments.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { isOnRoad } from "../../vendors/roads.js"
import { type Turn, turnAt, turnNamed, turnsListedIn, turnSpeltIn } from "../../vendors/turns.js"
import { placeTypeOf } from "./profile.js"

/** The metres from the line within which a point is on it. */
export const REACH = 35

/** A route with more points than this may have been numbered by its program, and numbers are no cues. */
const FEW = 20

/** The metres before and after a place over which the line's bend there is measured. */
const ARM = 20

/** A pass is told from the next at a turn if the line goes so many metres further from it in between. */
const CORNER = 8

/** The degrees by which two passes may differ and be the same way, and past which a bend contradicts a turn. */
const ALIKE = 25
const CONTRARY = 45

/** What it costs to leave a point of a cue sheet out. It is more than any bend that does not contradict a turn. */
const SKIP = 200

/** FIT numbers its cues in 16 bits. Measuring more legs than this for them would take minutes. */
const MAX_CUES = 0xfffe
const MAX_MEASURED = 50_000_000

/** A point that may be told of. A turn that is only in its name is less sure than one in its type. */
interface Note {
  readonly point: Waypoint
  readonly turn: Turn | undefined
  readonly place: string | undefined
  readonly isNameOnly: boolean
}

/** A place on the line, and the bearings by which the line comes and goes there. Those are `NaN` at its ends. */
interface Pass extends Approach {
  readonly along: number
  readonly from: number
  readonly to: number
}

/** Something to tell, at a share of the leg that ends at a point of the line. */
export interface Cue extends Pick<Pass, "index" | "share" | "along"> {
  readonly name: string
  /** Its name among FIT's course points. */
  readonly type: string
}

export interface Cues {
  /** In the order in which they are met. */
  readonly cues: Array<Cue>
  /** The points that are too far from the line, and the turns that it does not make. */
  readonly far: Array<Waypoint>
  readonly unmade: Array<Waypoint>
}

const noteOf = (point: Waypoint): Note => {
  const [turn, place] = [turnAt(point), placeTypeOf(point.type) ?? placeTypeOf(point.sym)]
  const named = turn === undefined && place === undefined ? turnSpeltIn(point.name) : undefined
  return { point, turn: turn ?? named, place, isNameOnly: named !== undefined }
}

/** Tells for each point of a route whether it has a turn or a name of its own. */
const notableIn = (points: ReadonlyArray<Waypoint>, count: number): ((point: Waypoint, index: number) => boolean) => {
  const labelled = count > FEW ? labelledIn(points, ["name"]) : undefined
  return (point, i) => turnAt(point) !== undefined || (Boolean(point.name?.trim()) && labelled?.has(i) !== false)
}

/** The degrees from one bearing to another, to the right. */
const bendOf = (from: number, to: number): number => ((to - from + 540) % 360) - 180

/** How badly a pass fits a note, in degrees. It is infinite if the line turns the other way. */
const misfitOf = ({ isNameOnly, turn }: Note, { from, squared, to }: Pass): number => {
  const [bend, angle = NaN, offset] = [bendOf(from, to), turn?.angle, Math.sqrt(squared)]
  if (Number.isNaN(angle)) return offset
  // A fork may follow a bend to either side, and a line that turns right round does so to neither.
  const hasSide = Math.abs(angle) > ALIKE && Math.abs(angle) < 180 && Math.abs(bend) < 180 - ALIKE
  if (hasSide && bend * Math.sign(angle) < -(isNameOnly ? ALIKE / 2 : CONTRARY)) return Infinity
  return offset + (Number.isNaN(bend) ? SKIP / 2 : Math.min(SKIP - 2 * REACH, Math.abs(bendOf(angle, bend))))
}

/** A way to tell some points of a cue sheet in their order, by the last of them. */
interface Match {
  readonly cost: number
  readonly note?: Note
  readonly pass?: Pass
  readonly before?: Match
}

class Cueing {
  readonly found: Cues = { cues: [], far: [], unmade: [] }
  /** What is told, by its metre along the line, so that a point which stands twice in a file is told once. */
  private readonly told = new Set<string>()
  private finder: NearestFinder | undefined

  constructor(private readonly way: WayIndex) {}

  /** A point of the line itself tells of that very pass. */
  addOwn(note: Note, index: number): void {
    const pass = this.passAt({ index, share: 1, squared: 0 })
    if (note.turn === undefined && note.place !== undefined) this.addPlace(note)
    else if (misfitOf(note, pass) === Infinity) this.found.unmade.push(note.point)
    else this.tell(note, pass)
  }

  addPlace(note: Note): void {
    const passes = this.near(note.point, REACH)
    if (passes.length === 0) this.found.far.push(note.point)
    for (const pass of passes) this.tell(note, { ...pass, along: this.way.alongAt(pass.index, pass.share) })
  }

  /** Each turn takes the first pass that makes it and has no turn yet. Later laps that go the same way are told too. */
  addTurns(notes: ReadonlyArray<Note>): void {
    const laps = notes.map((note) => {
      const passes = this.passesOf(note)
      const least = passes.reduce((most, pass) => Math.min(most, misfitOf(note, pass)), Infinity)
      if (least === Infinity) this.found[passes.length === 0 ? "far" : "unmade"].push(note.point)
      const fitting = passes.filter((pass) => misfitOf(note, pass) < least + ALIKE)
      // Where the line has a turn of another kind, the two may be meant together.
      const first =
        fitting.find((pass) => !this.hasTurn(pass)) ??
        fitting.find((pass) => !this.told.has(`${Math.round(pass.along)} ${note.turn?.type}`))
      if (first !== undefined) this.tell(note, first)
      const isAlike = (pass: Pass): boolean =>
        first !== undefined &&
        Math.abs(bendOf(first.from, pass.from)) < ALIKE &&
        Math.abs(bendOf(first.to, pass.to)) < ALIKE
      return fitting.filter(isAlike)
    })
    notes.forEach((note, i) => laps[i]?.forEach((pass) => this.hasTurn(pass) || this.tell(note, pass)))
  }

  /** Matches a cue sheet to the line in order, so that its points fit as well as they can together. */
  addSheet(notes: ReadonlyArray<Note>): void {
    let matches: ReadonlyArray<Match> = [{ cost: 0 }]
    for (const note of notes.filter(({ place, turn }) => turn !== undefined || place === undefined)) {
      const longer = this.passesOf(note).flatMap((pass) => {
        const before = matches.findLast((it) => (it.pass?.along ?? 0) <= pass.along)
        return before === undefined ? [] : { cost: before.cost + misfitOf(note, pass) - SKIP, note, pass, before }
      })
      // A match is worth keeping only if it is cheaper than all that end sooner, and is not far behind the best.
      let least = Infinity
      const sorted = [...matches, ...longer].sort((a, b) => (a.pass?.along ?? 0) - (b.pass?.along ?? 0))
      matches = sorted
        .filter(({ cost }) => cost < least - 1e-6 && (least = cost) === cost)
        .filter(({ cost }) => cost < least + 50 * SKIP)
    }
    const passes = new Map<Note | undefined, Pass | undefined>()
    for (let match = matches.at(-1); match !== undefined; match = match.before) passes.set(match.note, match.pass)
    for (const note of notes) {
      const pass = passes.get(note)
      if (pass !== undefined) this.tell(note, pass)
      else if (note.turn === undefined) this.addPlace(note)
      else this.found[this.near(note.point, REACH).length === 0 ? "far" : "unmade"].push(note.point)
    }
  }

  private near(point: Waypoint, radius: number, away?: number): Array<Approach> {
    const finder = (this.finder ??= new NearestFinder(this.way))
    if (finder.measured > MAX_MEASURED)
      refuse("A course", "one that passes its cues less often", this.found.cues.length)
    return finder.passes(point, radius, away)
  }

  /** The passes of a turn. The two ends of a short spur or loop are two passes here. */
  private passesOf({ point }: Note): Array<Pass> {
    const wide = this.near(point, REACH, 1)
    const nearest = Math.sqrt(wide.reduce((least, it) => Math.min(least, it.squared), REACH ** 2))
    const all = new Map(
      [...wide, ...this.near(point, Math.min(REACH, nearest + CORNER), 1)].map((it) => [it.index, it])
    )
    return Array.from(all.values(), (it) => this.passAt(it)).sort((a, b) => a.along - b.along)
  }

  private passAt(approach: Approach): Pass {
    const along = this.way.alongAt(approach.index, approach.share)
    const end = this.way.alongAt(this.way.points.length - 1)
    const [before, here, after] = [Math.max(0, along - ARM), along, Math.min(end, along + ARM)].map(
      (it) => this.way.atDistance(it)?.point
    )
    const from = before && here && along > 1 ? bearing(before, here) : NaN
    return { ...approach, along, from, to: here && after && end - along > 1 ? bearing(here, after) : NaN }
  }

  private hasTurn({ along }: Pass): boolean {
    return this.told.has(`${Math.round(along)}`)
  }

  private tell({ place, point, turn }: Note, { along, index, share }: Pick<Pass, "index" | "share" | "along">): void {
    const type = turn?.type ?? place ?? "generic"
    const label = point.name?.trim() || point.desc?.trim() || point.sym || ""
    // A label that tells of another turn is from before the route was reversed.
    const isStale =
      turn !== undefined && (label === "" || ((turnNamed(label) ?? turnSpeltIn(label))?.type ?? type) !== type)
    const name = isStale ? type.replace("generic", "roundabout").replace("_", " ") : label
    const metre = Math.round(along)
    const key = `${metre} ${turn === undefined ? `${type} ${name}` : type}`
    if (this.told.has(key)) return
    this.told.add(key)
    if (turn !== undefined) this.told.add(`${metre}`)
    if (this.found.cues.push({ along, index, share, name, type }) > MAX_CUES)
      refuse("A course", `one of at most ${MAX_CUES} cues`, "more")
  }
}

export const cuesOf = (gpx: Gpx, way: WayIndex): Cues => {
  const cueing = new Cueing(way)
  const isRoute = kindOf(gpx) === "route"
  // Loggers name every point of a track, so there a name counts only beside the type of a place.
  const isOwn = isRoute
    ? notableIn(way.points, way.points.length - way.points.filter(isOnRoad).length)
    : (point: Waypoint) => {
        if (point.name === undefined) return turnAt(point) !== undefined
        const { place, turn } = noteOf(point)
        return (place ?? turn) !== undefined
      }
  way.points.forEach((point, index) => isOwn(point, index) && cueing.addOwn(noteOf(point), index))
  const listed = gpx.tracks.flatMap(({ segments }) => segments.flatMap(turnsListedIn))
  const sheets = isRoute
    ? []
    : [...gpx.routes.map(({ points }) => points.filter(notableIn(points, points.length))), listed]
  for (const points of sheets) cueing.addSheet(points.map(noteOf))
  const turns: Array<Note> = []
  for (const point of gpx.waypoints) {
    const note = noteOf(point)
    if (note.turn === undefined) cueing.addPlace(note)
    else turns.push(note)
  }
  cueing.addTurns(turns)
  cueing.found.cues.sort((a, b) => a.along - b.along)
  return cueing.found
}
