import type { Name, RawAttributes } from "../../xml/tree.js"

export type Attributes = RawAttributes

/** Reads one open element. Each method gets the text that stood between the last tag and this one. */
export interface Frame {
  /** A child starts. Gives the frame that reads it. */
  child(text: string, name: Name, attributes: Attributes): Frame
  close(text: string): void
  /** The input broke off in this element. A part that holds points gives what it has, and others give nothing. */
  abandon?(): void
}

/** Passes over an element and all that is in it. */
export const skip: Frame = { child: () => skip, close: () => {} }
