// What the page and its worker say to each other. The document stays in the worker, so the page never freezes.
import type { Issue, Stats } from "effect-gpx"

export type Request =
  | { readonly _tag: "Open"; readonly file: File }
  | { readonly _tag: "OpenKept" | "Forget"; readonly name: string }
  | { readonly _tag: "Draw"; readonly tolerance: number; readonly width: number }
  | { readonly _tag: "Export"; readonly format: "gpx" | "geojson" }
  | { readonly _tag: "Keep" | "List" }

export type Reply =
  | { readonly _tag: "Progress"; readonly share: number }
  | {
      readonly _tag: "Opened"
      readonly title: string
      readonly about: string
      readonly summary: Issue.Summary
      readonly warnings: ReadonlyArray<string>
    }
  | {
      readonly _tag: "Drawn"
      readonly svg: string
      readonly stats: Stats.Encoded
      readonly shown: number
      readonly all: number
    }
  | { readonly _tag: "Exported"; readonly name: string; readonly blob: Blob }
  | { readonly _tag: "Kept"; readonly names: ReadonlyArray<string>; readonly message: string }
  | { readonly _tag: "Failed"; readonly message: string }
  | { readonly _tag: "Done" }
