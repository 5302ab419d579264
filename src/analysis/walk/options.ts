import type * as Geodesy from "../../geo/Geodesy.js"
import {
  checkOptional,
  checkOptionalOptions,
  checkSeconds,
  type DurationInput,
  zeroOrMore
} from "../../model/internal/arguments.js"
import type { OptionNames } from "../../model/internal/dual.js"
import { DEFAULT_MAX_JUMP, type FilterOptions } from "../filter/filter.js"

/** The thresholds of the statistics. */
export interface StatsOptions<Time extends DurationInput = DurationInput> extends Geodesy.Options, FilterOptions {
  /** The metres that a climb or descent must pass, from the last turning point, to count. By default 3, or more with noise. */
  readonly climbThreshold?: number | undefined
  /** The metres a second above which a leg is moving. The default is 1 km/h. */
  readonly movingThreshold?: number | undefined
  /** The seconds between two times of a segment past which they cannot both be true. The default is 365 days. */
  readonly maxTimeJump?: Time | undefined
}

export const STATS_OPTIONS: OptionNames<StatsOptions> = {
  raw: true,
  ellipsoid: true,
  climbThreshold: true,
  movingThreshold: true,
  maxTimeJump: true
}

export const DEFAULT_MOVING_THRESHOLD: number = 1 / 3.6

/** It throws `InvalidValue` for a threshold that is no number, or is negative. */
export const checkStatsOptions = (options: StatsOptions = {}): void => {
  checkOptionalOptions(options)
  for (const name of ["climbThreshold", "movingThreshold"] as const) checkOptional(name, options[name], zeroOrMore)
  maxTimeJumpOf(options)
}

/** The option in milliseconds. */
export const maxTimeJumpOf = ({ maxTimeJump = DEFAULT_MAX_JUMP / 1000 }: StatsOptions): number =>
  1000 *
  (typeof maxTimeJump === "number" && maxTimeJump >= 0
    ? maxTimeJump
    : checkSeconds("maxTimeJump", maxTimeJump, zeroOrMore))
