/** Decides which positions of a track to believe, and whether its times can say anything of them. */
import * as Arr from "effect/Array"
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { FASTEST } from "./clocks.js"
import { leftOut, Legs, momentsOf, type Quantity, type Stay, SURGE, withoutStrays } from "./outliers.js"
import { isSamePlace, legsOf, median, runsOf, type Sample, someLeg } from "./sample.js"

/** The metres by which a fix may be off. */
const NOISE = 30

/**
 * The metres that a leg may cover beyond its pace, for each second squared: in a usual change of pace, in a vehicle
 * that starts and stops at 2 m/s², and sideways in a turn at 1 g.
 */
const ROOM = { usual: 0.05, possible: 0.5, turn: 10 }

/** The share of a line that must be beyond any vehicle for its times to be made up. */
const MADE_UP = 0.25

/** The fewest fixes that can outvote others. */
const QUORUM = 3

/** A gap is longer than these metres, and takes this many times as long as the legs beside it. */
const GAP = { metres: 1000, times: 10, legs: 9 }

/** The seconds for which a receiver may repeat its position, and the seconds of travel that it may fall behind. */
const STALE = 30
const LAG = 120

const secondsOf = (from: Stay, to: Stay): number => Math.max(1, Math.abs(to.start - from.end))
const areTogether = (a: Stay, b: Stay | undefined): boolean =>
  b !== undefined && isSamePlace(a.samples[0], b.samples[0])

const position: Quantity = {
  gap: roughDistance,
  slack: (from, to) => NOISE + ROOM.usual * secondsOf(from, to) ** 2,
  room: (from, to) => Math.min(ROOM.possible * secondsOf(from, to), FASTEST) * secondsOf(from, to),
  // Where a frozen fix and live ones take turns, it is the frozen one that goes.
  price: (stay, i, all) => (areTogether(stay, all[i - 2]) && areTogether(stay, all[i + 2]) ? 0.5 : 1),
  detour: NOISE,
  lag: LAG
}

/** The seconds at which the points with stray times would have been, had they kept step with their neighbours. */
const standInsOf = (samples: ReadonlyArray<Sample>): Map<Sample, number> => {
  const standIns = new Map<Sample, number>()
  if (samples.every(({ time }) => !Number.isNaN(time))) return standIns
  const known = samples.flatMap(({ time }, index) => (Number.isNaN(time) ? [] : { index, time }))
  let next = 1
  samples.forEach((sample, index) => {
    if (next < known.length - 1 && (known[next]?.index ?? 0) < index) next++
    const [from, to] = [known[next - 1], known[next]]
    if (from === undefined || to === undefined || !Number.isNaN(sample.time)) return
    standIns.set(sample, (from.time + ((to.time - from.time) * (index - from.index)) / (to.index - from.index)) / 1000)
  })
  return standIns
}

/** Whether a leg is long, slow in coming and at quite another pace than the legs on one side of it. */
const isGap = ({ lengths, speeds, stays }: Legs, leg: number, side: 1 | -1): boolean => {
  if ((lengths[leg] ?? 0) < GAP.metres) return false
  const [from, to] = side === 1 ? [leg + 1, leg + 1 + GAP.legs] : [Math.max(0, leg - GAP.legs), leg]
  const [own = 0] = legsOf(stays.slice(leg, leg + 2), secondsOf)
  const others = legsOf(stays.slice(from, to + 1), secondsOf)
  const interval = Math.max(others.at(side === 1 ? 0 : -1) ?? 0, median(others))
  const ratio = (speeds[leg] ?? 0) / median(speeds.slice(from, to))
  return others.length > GAP.legs / 2 && own > GAP.times * interval && (ratio > SURGE || ratio < 1 / SURGE)
}

const search = (legs: Legs): Array<boolean> => {
  const { stays } = legs
  const isKept = legs.search()
  // A lone fix beyond a gap was cached yesterday or added at home, and had time enough for its distance.
  if (!isKept.includes(false)) {
    return stays.map((_, i) => !(i === 0 ? isGap(legs, 0, 1) : i === stays.length - 1 && isGap(legs, i - 1, -1)))
  }
  if (stays.reduce((sum, stay, i) => sum + (isKept[i] ? stay.samples.length : 0), 0) < QUORUM)
    return stays.map(() => true)
  // A frozen fix is as false while the path is still near it. Only its first visit is live, or its last in reverse.
  const doubted = new Set(stays.filter((_, i) => !isKept[i]).map(({ samples }) => samples[0].lat))
  const suspects = [...stays.entries()].filter(([, { samples }]) => doubted.has(samples[0].lat))
  const visits = Arr.groupBy(suspects, ([, { samples }]) => `${samples[0].lat} ${samples[0].lon}`)
  for (const place of Object.values(visits)) {
    if (place.filter(([i]) => !isKept[i]).length > 1) for (const [i] of place.slice(1, -1)) isKept[i] = false
  }
  return isKept
}

/** Whether the times are all equal, or much of the path is too fast, or turns too sharply, for any vehicle. */
const areMadeUp = (legs: Legs): boolean => {
  const { lengths, speeds, stays } = legs
  let [first, metres, wild] = [0, 0, 0]
  lengths.forEach((length, i) => {
    const start = stays[first]
    const from = stays[i]
    const to = stays[i + 1]
    if (start === undefined || from === undefined || to === undefined) return
    // Legs are taken together until they last a second, since times may be cut to whole ones.
    const seconds = Math.abs(to.start - start.start)
    const isTooFast = (metres += length) > NOISE + FASTEST * (seconds || 1)
    const moments = momentsOf(from, to)
    const reach = Math.min(speeds[i] ?? 0, speeds[i + 1] ?? 0) * moments
    const turn = NOISE + ROOM.turn * moments * moments
    if (isTooFast || (2 * reach > turn && reach * Math.sqrt(2 - 2 * legs.cosineAt(i + 1)) > turn)) wild += i + 1 - first
    else if (seconds < 1) return
    first = i + 1
    metres = 0
  })
  return wild > MADE_UP * lengths.length || (lengths.length > 0 && stays[0]?.start === stays.at(-1)?.end)
}

/**
 * Whether the receiver only repeated its position at a stay while it moved on. One leg then makes up for all that time:
 * the one after the stay if the receiver fell behind, and the one before it if its fix leapt ahead and waited.
 */
const catchesUp = ({ lengths, stays }: Legs, index: number, side: 1 | -1): boolean => {
  const [stay, near, far] = [stays[index], stays[index + side], stays[index + 2 * side]]
  if (stay === undefined || near === undefined || stay.samples.length === 1) return false
  const leg = side === 1 ? index : index - 1
  const speedOf = (i: number): number => (lengths[i] ?? 0) / secondsOf(stays[i] ?? stay, stays[i + 1] ?? stay)
  if (speedOf(leg) <= 2 * (near.samples.length > 1 || far === undefined ? 0 : speedOf(leg + side))) return false
  const [from, to] = side === 1 ? [stay, near] : [near, stay]
  const isSudden = (lengths[leg] ?? 0) > position.slack(from, to) + position.room(from, to)
  return isSudden || (side === 1 && Math.abs(to.start - from.start) <= STALE)
}

const staleIn = (legs: Legs, index: number, run: ReadonlyArray<Sample>): ReadonlyArray<Sample> => {
  if (catchesUp(legs, index, 1)) return run.slice(1)
  return catchesUp(legs, index, -1) && !catchesUp(legs, index - 1, 1) ? run.slice(0, -1) : []
}

/** Nearly every leg is within the noise, and neither stands nor is too fast, so a clean file costs no search. */
const needsLook = (from: Sample, to: Sample): boolean => {
  const length = roughDistance(from, to)
  return !(length > 0 && length <= Math.min(NOISE, (FASTEST * Math.abs(to.time - from.time)) / 1000))
}

/** A point with no time is never judged, because a plan has legs of all lengths. */
export const judgePositions = (line: ReadonlyArray<Sample>): void => {
  if (!someLeg(line, needsLook)) return
  const dated = line.filter(({ point }) => point.time !== undefined)
  const standIns = standInsOf(dated)
  const samples = dated.filter((sample) => !Number.isNaN(sample.time) || standIns.has(sample))
  const secondsAt = (sample: Sample): number => sample.time / 1000 || (standIns.get(sample) ?? 0)
  const stayOf = (run: Stay["samples"]): Stay => ({
    samples: run,
    start: secondsAt(run[0]),
    end: secondsAt(run.at(-1) ?? run[0])
  })
  const legs = withoutStrays(samples, (left) => new Legs(runsOf(left, isSamePlace).map(stayOf), position), search)
  if (areMadeUp(legs)) {
    for (const sample of line) if (!sample.isSettled) sample.hasMadeUpTime = true
    return
  }
  for (const sample of leftOut(samples, legs)) sample.isStray = true
  legs.stays.forEach(({ samples: run }, i) => {
    const first = run[0]
    if (run.length > 1) for (const sample of staleIn(legs, i, run)) if (!sample.isSettled) sample.isStale = true
    if (i === 0 || first.isSettled || (legs.lengths[i - 1] ?? 0) <= NOISE) return
    if (legs.price(i - 1, i) >= 1) first.arrival = "jump"
    else if (isGap(legs, i - 1, 1) || isGap(legs, i - 1, -1)) first.arrival = "gap"
  })
}
