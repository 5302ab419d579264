/** The terms in which each vendor's file says what its extension elements mean. */

import type { Extension } from "../model/Extension.js"
import type { Sensor } from "../model/internal/readings.js"

/** What is known of one element. */
export interface Meaning {
  /** It holds a reading of this sensor. */
  readonly reading?: Sensor
  /** It only groups other elements, which have meanings of their own. */
  readonly isWrapper?: true
  /** It holds the colour of a line, which this turns into six hexadecimal digits. */
  readonly color?: (text: string) => string | undefined
  /** It tells the turn at a point, by a code such as `TL` or as one of Locus's actions, or it is a detail of that turn. */
  readonly turn?: "code" | "action" | "detail"
  /** It holds a time. */
  readonly isTime?: true
  /** It holds a name, a description or an address, as GPX's own fields of text do. */
  readonly isText?: true
  /** It tells its route or track from all others, so no two may share it. */
  readonly isIdentity?: true
  /**
   * It was worked out from the points, and is false once they change. A `total` is of the points of the part that holds
   * it, and a `running` value is of the points up to its own. An `index` counts the points of the document's tracks.
   */
  readonly derived?: "total" | "running" | "index"
  /** What a derived value depends on, besides which points there are and their order. */
  readonly dependsOn?: "times" | "elevations"
  /** It holds numbers under a free name, of which any two, with those of its siblings, may be a position. */
  readonly holdsNumbers?: true
  /** Gives its content with its times moved, where it is more than one ISO 8601 time. */
  readonly shift?: (move: (millis: number) => number) => string
  /** Gives its meaning instead, where that depends on its attributes or its content. */
  readonly refine?: (element: Extension) => Meaning | undefined
}

/** One vendor's extensions. */
export interface Vendor {
  /** Matches the vendor's namespaces. Apps spell them in many ways, so it looks for what they name. */
  readonly namespaces: RegExp
  readonly elements: Readonly<Record<string, Meaning>>
  /** The names among `elements` that also have this meaning with no namespace. */
  readonly bare?: ReadonlyArray<string>
}

/** The digits of a colour such as `00AA55` or `#00aa55`, in lower case. */
export const hexColor = (text: string): string | undefined => /^#?([\da-f]{6})$/i.exec(text.trim())?.[1]?.toLowerCase()
