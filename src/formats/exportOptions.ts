import { WRITE_OPTIONS } from "../codec/internal/options.js"

/** The names of the options of `Export`, by which a function tells them from a document. */
export const EXPORT_OPTIONS = {
  ...WRITE_OPTIONS,
  format: true,
  name: true,
  sport: true,
  speed: true,
  raw: true,
  altitude: true,
  cutAntimeridian: true,
  bom: true
} as const
