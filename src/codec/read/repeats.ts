/**
 * The short way through a recording, whose points differ only in their values. The frames read one point, and those
 * like it are then read by a template, in a third of the time. Any other goes to the tokenizer as usual.
 */
import type { PointEvent } from "../../model/internal/events.js"
import type { SourcePosition } from "../../text/problems.js"
import type { Shortcut } from "../../xml/read/scanner.js"
import { NO_ATTRIBUTES, qualified } from "../../xml/tree.js"
import type { Context } from "./context.js"
import type { Attributes, Frame } from "./frame.js"
import { type Outline, type PointOutline, sizeOf, Template } from "./template.js"

const END_OF_POINT = /(?:trk|rte|w)pt>/g

/** A template takes as long to make as a few points to read, so one that reads less text than this is a miss. */
const WORTHWHILE = 1000

/** After so many misses, the rest of a piece of text goes the long way. */
const MAX_MISSES = 8

/** The characters of all the names in a sample, which bounds the size of its pattern. */
const MAX_NAMES_LENGTH = 500

interface Sample extends PointOutline {
  readonly _tag: PointEvent["_tag"]
  /** The characters that more names may take. */
  room: number
  /** Where its end tag ended, once it has. */
  end?: SourcePosition
}

export class Repeats implements Shortcut {
  private sample: Sample | undefined
  /** The count of faults and declarations when the sample was asked for. */
  private changes = -1

  constructor(private readonly context: Context) {
    context.watchPoint = (frame, kind, attributes) => this.watch(frame, kind, attributes)
  }

  /** Gives the frame of a point back, and takes note of what it reads if a sample is wanted. */
  private watch(frame: Frame, _tag: PointEvent["_tag"], attributes: Attributes): Frame {
    if (this.sample !== undefined) return frame
    const { tag } = this.context.scope
    const isLatFirst = Object.keys(attributes)[0] === "lat"
    this.sample = { _tag, tag, isLatFirst, children: [], room: MAX_NAMES_LENGTH - tag.length }
    return this.outlining(frame, this.sample.children, this.sample)
  }

  *leftOver(text: string): Generator<string> {
    let from = 0
    for (let misses = 0; misses < MAX_MISSES;) {
      END_OF_POINT.lastIndex = from
      if (!END_OF_POINT.test(text)) break
      const end = END_OF_POINT.lastIndex
      yield text.slice(from, end)
      from = this.readFrom(text, end)
      if (from - end < WORTHWHILE) misses++
    }
    yield text.slice(from)
  }

  private outlining(frame: Frame, children: Array<Outline>, sample: Sample): Frame {
    return {
      child: (text, name, attributes) => {
        const inner = frame.child(text, name, attributes)
        const isNew = children.every((it) => qualified(it.name) !== qualified(name))
        if (!isNew || attributes !== NO_ATTRIBUTES || (sample.room -= qualified(name).length) < 0) return inner
        const child = { name, children: [] }
        children.push(child)
        return this.outlining(inner, child.children, sample)
      },
      close: (text) => {
        frame.close(text)
        if (children === sample.children && sample.room >= 0) sample.end = this.context.cursor.position
      }
    }
  }

  /** Reads the points that follow, if the sample has just ended, and gives the index that it reached. */
  private readFrom(text: string, from: number): number {
    const { changes, context, sample } = this
    const { column, line } = context.cursor.position
    this.sample = undefined
    this.changes = context.faults.count + context.scope.epoch
    const isUsable = this.changes === changes && sample?.end?.line === line && sample.end.column === column
    return isUsable ? this.readLike(sample, text, from) : from
  }

  private readLike(sample: Sample, text: string, from: number): number {
    const { context } = this
    const template = new Template(context, sample)
    const { pattern } = template
    const { cursor } = context
    const { wantsPositions } = context.events
    let index = (pattern.lastIndex = from)
    let passed = from
    for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
      const point = template.read(match)
      const size = sizeOf(match)
      // What is near a limit is left to the frames, which know the exact place.
      if (point === undefined || !context.budget.hasRoomFor(size, match[0].length)) break
      if (wantsPositions) cursor.skip(text.slice(passed, (passed = index + (match[1]?.length ?? 0))))
      context.budget.addElements(size)
      context.events.emit({ _tag: sample._tag, point }, wantsPositions ? cursor.position : undefined)
      index = pattern.lastIndex
    }
    cursor.skip(text.slice(passed, index))
    return index
  }
}
