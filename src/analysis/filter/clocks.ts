/** Decides which times are true. */
import { roughDistance } from "../../geo/internal/roughDistance.js"
import { DAY } from "../../text/times.js"
import { legsOf, type Sample, someLeg } from "./sample.js"
import { cheapestPath, SETTLED } from "./search.js"

/** The price of a clock that is changed. Nine times out of order, or three at an end of a line, cost less. */
const CHANGE = 9.5

/** The metres a second of an airliner in the jet stream, and the least of a route that was travelled. */
export const FASTEST = 350
const SLOWEST_ROUTE = 0.1

/** Takes away the times that are out of order. A line that was turned round has its times in order too. */
export const judgeOrder = (timed: ReadonlyArray<Sample>, maxJump: number): void => {
  if (!someLeg(timed, (from, to) => to.time < from.time || to.time - from.time > maxJump)) return
  const direction = legsOf(timed, (from, to) => Math.sign(to.time - from.time)).reduce((a, b) => a + b) < 0 ? -1 : 1
  const isKept = cheapestPath({
    values: timed.map(({ isSettled }) => (isSettled ? SETTLED : 1)),
    leg: (from, to) => {
      const millis = direction * ((timed[to]?.time ?? 0) - (timed[from]?.time ?? 0))
      // Of two times that cannot both be true, this keeps the one that leaves the shorter gap.
      return millis < 0 || millis > maxJump ? CHANGE : millis / (millis + DAY) / 2
    },
    mayEnd: () => true
  })
  timed.forEach((sample, i) => {
    if (!isKept[i]) sample.time = NaN
  })
}

/** Whether the times of a route are those of a journey. Often they are the dates on which its points were made. */
export const isJourney = (route: ReadonlyArray<Sample>): boolean => {
  const journey = { metres: 0, seconds: 0 }
  let [along, last] = [0, NaN]
  for (const [i, sample] of route.entries()) {
    along += roughDistance(route[i - 1] ?? sample, sample)
    if (Number.isNaN(sample.time)) continue
    const seconds = (sample.time - last) / 1000
    if (seconds < 0 || along > FASTEST * Math.max(seconds, 0.1)) return false
    if (seconds >= 0) [journey.metres, journey.seconds] = [journey.metres + along, journey.seconds + seconds]
    ;[along, last] = [0, sample.time]
  }
  return journey.seconds > 0 && journey.metres >= SLOWEST_ROUTE * journey.seconds
}
