/** A note of which frame read each element of a point. */
import type { Frame } from "./frame.js"

export interface Trace {
  readonly frame: Frame
  readonly children: Array<Trace>
}

/** The frame of a trace, which adds to that the frame of each child. */
export const traced = ({ children, frame }: Trace): Frame => ({
  child: (text, name, attributes) => {
    const child = { frame: frame.child(text, name, attributes), children: [] }
    children.push(child)
    return traced(child)
  },
  close: (text) => frame.close(text)
})
