/** What the schemas of both Effect versions are described by, and what they report. */

/** A set of numbers. */
export interface NumberRange {
  readonly min: number
  readonly max: number
  /** Whether `max` itself is left out. */
  readonly isOpen: boolean
  readonly isInteger: boolean
  /** Completes "must be …". */
  readonly expected: string
  readonly has: (value: number) => boolean
}

/** How a time is spelled as text, and which times are allowed. All are milliseconds since 1970. */
export interface TimeFormat {
  readonly min: number
  readonly max: number
  /** Gives `NaN` for text that is not a time. */
  readonly parse: (text: string) => number
}

/** The name and the description of a schema, as JSON Schema and OpenAPI show them. */
export interface Labels {
  readonly identifier?: string
  readonly description?: string
}

/** One thing that a schema found wrong with a value. */
export type SchemaFault = { readonly path: ReadonlyArray<PropertyKey> } & (
  | { readonly kind: "missing" }
  /** One of our own checks failed. `expected` completes "must be …". */
  | { readonly kind: "unmet"; readonly expected: string; readonly actual: unknown }
  /** Any other fault, in Effect's words or in those of the caller's own schema. */
  | { readonly kind: "other"; readonly message: string }
)

/** A value as a message shows it. */
export const shown = (value: unknown): string => {
  if (typeof value === "string") return JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}…` : value)
  if (typeof value !== "object" || value === null) return typeof value === "function" ? "a function" : String(value)
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "an array"
  const keys = Object.keys(value).slice(0, 5).join(", ")
  return value instanceof Date || "toJSON" in value
    ? JSON.stringify(value)
    : keys === ""
      ? "an object"
      : `an object with ${keys}`
}

export const ISO_TIME = "an ISO 8601 time"
export const WRITABLE_TIME = "a DateTime.Utc in the years 1 to 9999"
export const TIME_DESCRIPTION = "An ISO 8601 time, such as 2024-06-01T06:00:00.000Z"

/** One form that an encoded value may have. Inner forms are functions, because a schema may hold itself. */
export type SchemaShape =
  | { readonly kind: "string" | "number" | "boolean" }
  | { readonly kind: "literal"; readonly value: unknown }
  | { readonly kind: "array"; readonly item: (index: number) => ReadonlyArray<SchemaShape> }
  | {
      readonly kind: "struct"
      readonly fields: ReadonlyArray<{
        readonly name: string
        readonly isOptional: boolean
        readonly shapes: () => ReadonlyArray<SchemaShape>
      }>
      /** The forms of the values under any other key, if it is a record. */
      readonly rest: (() => ReadonlyArray<SchemaShape>) | undefined
    }

/**
 * A struct of these values, in which those that may be `undefined` are optional. Unlike Effect's own type of a struct,
 * it keeps the doc comments of the fields, for an editor to show.
 */
export type StructOf<Values> = {
  readonly [K in keyof Values as undefined extends Values[K] ? never : K]: Values[K]
} & { readonly [K in keyof Values as undefined extends Values[K] ? K : never]?: Values[K] }
