import type * as Geodesy from "../../geo/Geodesy.js"
import type { FilterOptions } from "../filter/filter.js"

/** The thresholds of the statistics. */
export interface StatsOptions extends Geodesy.Options, FilterOptions {
  /** The metres that a climb or descent must pass, from the last turning point, to count. The default is 3. */
  readonly climbThreshold?: number | undefined
  /** The metres a second above which a leg is moving. The default is 1 km/h. */
  readonly movingThreshold?: number | undefined
  /** The seconds between two times of a segment past which they cannot both be true. The default is 365 days. */
  readonly maxTimeJump?: number | undefined
}

export const DEFAULT_CLIMB_THRESHOLD = 3
export const DEFAULT_MOVING_THRESHOLD: number = 1 / 3.6
export const DEFAULT_TIME_JUMP: number = 365 * 86_400
