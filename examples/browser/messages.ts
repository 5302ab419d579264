// What the page and its worker say to each other. The document stays in the worker, so the page never freezes.
import type { Columns, Export, Import } from "effect-gpx"
import type { Display } from "./print.js"

export interface Position {
  readonly lat: number
  readonly lon: number
}

/** A part of the recording, as two values of a view's `axis`. */
export interface Range {
  readonly from: number
  readonly to: number
}

export type Change =
  | ({ readonly _tag: "Trim" } & Range)
  | ({ readonly _tag: "Hide"; readonly radius: number } & Position)
  | { readonly _tag: "HideEnds" | "Simplify"; readonly metres: number }
  | { readonly _tag: "DropStrays" | "Reverse" }

export interface Open {
  readonly _tag: "Open"
  /** A file, or the name of one that is kept in this browser. */
  readonly file: File | string
  readonly system: Display["system"]
  readonly dateOrder?: Import.DateOrder
}

export type Request =
  | Change
  | Open
  | ({ readonly _tag: "Display" } & Display)
  | { readonly _tag: "Remove" | "Restore"; readonly name: string }
  | { readonly _tag: "Download"; readonly format: Export.Format }
  | { readonly _tag: "Undo" | "Keep" }

export type Profile = Columns.Profile<"heartRate" | "power" | "cadence" | "speed">

/** A line of a list: a part such as a lap or a climb, or a place such as a waypoint. */
export interface Row {
  readonly name: string
  readonly detail: string
  readonly range?: Range | undefined
  readonly position?: Position | undefined
}

export type List = readonly [title: string, rows: ReadonlyArray<Row>]

/** All that the page shows of a document. */
export interface View {
  readonly title: string
  readonly about: string
  readonly display: Display
  readonly figures: ReadonlyArray<readonly [label: string, value: string, device: string | undefined]>
  readonly lists: ReadonlyArray<List>
  readonly profile: Profile
  /** How far each point of the profile is from the start: in seconds if `isOverTime`, or else in metres. */
  readonly axis: Float64Array
  readonly isOverTime: boolean
  /** Whether the points of the profile are the samples of an indoor workout, which are all at 0,0. */
  readonly isIndoors: boolean
  readonly hasPositions: boolean
  /** The routes of a file that has tracks too. */
  readonly plan: Columns.Profile | undefined
}

/** One way to read a date such as 03/06/2024. */
export type DateChoice = readonly [date: string, order: Import.DateOrder]

export interface KeptFile {
  readonly name: string
  readonly isRemoved: boolean
}

export type Reply =
  | { readonly _tag: "Progress"; readonly share: number }
  | { readonly _tag: "Opened"; readonly warnings: ReadonlyArray<string> }
  | { readonly _tag: "WhichDate"; readonly request: Open; readonly text: string; readonly dates: Array<DateChoice> }
  | { readonly _tag: "Shown"; readonly view: View }
  | { readonly _tag: "Downloaded"; readonly name: string; readonly blob: Blob }
  | { readonly _tag: "Kept"; readonly files: ReadonlyArray<KeptFile> }
  | { readonly _tag: "Said" | "Failed"; readonly lines: ReadonlyArray<string> }
  | { readonly _tag: "Done"; readonly canUndo: boolean; readonly isUnsaved: boolean; readonly display: Display }
