// What the page and its worker say to each other. The document stays in the worker, so the page never freezes.
import type { Columns } from "effect-gpx"

export interface Place {
  readonly lat: number
  readonly lon: number
}

/** A part of the ride, in metres from its start. */
export interface Range {
  readonly from: number
  readonly to: number
}

export type Change =
  | ({ readonly _tag: "Trim" } & Range)
  | ({ readonly _tag: "Hide"; readonly radius: number } & Place)
  | { readonly _tag: "HideEnds" | "Simplify"; readonly metres: number }
  | { readonly _tag: "DropStrays" | "Reverse" }

export type Download = "gpx" | "fit" | "kml" | "geojson" | "csv"

export type Request =
  | Change
  | { readonly _tag: "Open"; readonly file: File }
  | { readonly _tag: "OpenKept" | "Forget"; readonly name: string }
  | { readonly _tag: "Download"; readonly format: Download }
  | { readonly _tag: "Undo" | "Keep" | "List" }

export type Profile = Columns.Profile<"heartRate" | "power">

/** A lap, a climb or an effort. */
export interface Stretch extends Range {
  readonly name: string
  readonly detail: string
}

/** All that the page shows of a document. */
export interface View {
  readonly title: string
  readonly about: string
  readonly figures: ReadonlyArray<readonly [label: string, value: string, device: string | undefined]>
  readonly lists: ReadonlyArray<readonly [title: string, stretches: ReadonlyArray<Stretch>]>
  readonly profile: Profile
  /** The routes of a file that has tracks too. */
  readonly plan: Profile | undefined
  readonly waypoints: ReadonlyArray<Place & { readonly name: string }>
}

export type Reply =
  | { readonly _tag: "Progress"; readonly share: number }
  | { readonly _tag: "Opened"; readonly warnings: ReadonlyArray<string> }
  | { readonly _tag: "Shown"; readonly view: View; readonly canUndo: boolean }
  | { readonly _tag: "Downloaded"; readonly name: string; readonly blob: Blob }
  | { readonly _tag: "Kept"; readonly names: ReadonlyArray<string> }
  | { readonly _tag: "Said" | "Failed"; readonly message: string }
  | { readonly _tag: "Done" }
