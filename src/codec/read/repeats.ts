/**
 * The short way through a recording, whose points differ only in their values. The frames read a point while a note is
 * taken of what they do, and the points that are spelled like it are then read by a template, with no tokenizer.
 */
import type { Fault } from "../../issues/fault.js"
import type { PointEvent } from "../../model/internal/events.js"
import type { SourcePosition } from "../../text/problems.js"
import type { Shortcut } from "../../xml/read/scanner.js"
import { pointEvent } from "./basics.js"
import type { Context } from "./context.js"
import { Template } from "./template.js"
import { type Trace, traced } from "./trace.js"

/** Where a point may end. */
const END = /(?:trk|rte|w)pt>|\/>/g

/** After so many such places in a row that lead to no template, the rest of a piece of text goes the long way. */
const MAX_MISSES = 64

/** Sensors that come and go give a recording several spellings. */
const MAX_TEMPLATES = 16

/**
 * A template takes as long to make as this many points to read, so each must be earned by the points that were read.
 */
const PRICE = 50

/** The last point that the frames read. */
interface Ended {
  readonly _tag: PointEvent["_tag"]
  readonly isOutOfOrder: boolean
  readonly position: SourcePosition
  readonly trace: Trace | undefined
}

export class Repeats implements Shortcut {
  /** The one that matched last comes first. */
  private templates: Array<Template> = []
  /** All that the reading of a point depends on besides its own text. The templates hold only for that. */
  private setting: ReadonlyArray<unknown> = []
  private credit = MAX_TEMPLATES * PRICE
  private ended: Ended | undefined
  /** The faults of the point that is being traced. */
  private faultsSeen: Array<Fault> | undefined

  constructor(private readonly context: Context) {
    context.watchFault = (fault) => {
      this.faultsSeen?.push(fault)
      return true
    }
    context.watchPoint = (frame, _tag) => {
      const isOutOfOrder = context.sawDisorder
      const trace = this.faultsSeen && { frame, children: [] }
      const inner = trace === undefined ? frame : traced(trace)
      return {
        child: (text, name, attributes) => inner.child(text, name, attributes),
        close: (text) => {
          inner.close(text)
          context.sawDisorder = false
          this.ended = { _tag, isOutOfOrder, trace, position: context.cursor.position }
        }
      }
    }
  }

  *leftOver(text: string): Generator<string> {
    const { budget, cursor } = this.context
    this.credit = Math.min(this.credit + PRICE / 4, MAX_TEMPLATES * PRICE)
    let from = 0
    /** Where the last point ended, and the count of elements there. */
    let [start, elements] = [0, 0]
    for (let misses = 0; misses < MAX_MISSES; misses++) {
      END.lastIndex = from
      if (!END.test(text)) break
      const end = END.lastIndex
      yield text.slice(from, end)
      from = end
      const { ended } = this
      const { column, line } = cursor.position
      this.ended = undefined
      if (ended?.position.line !== line || ended.position.column !== column) continue
      // Only a point that follows another in its setting shows what the frames do each time.
      if (this.isSetFor(ended) && ended.trace !== undefined && this.faultsSeen !== undefined) {
        this.learn(text.slice(start, end), ended.trace, this.faultsSeen, budget.elements - elements)
      }
      start = from = this.readLike(text, end, ended._tag)
      elements = budget.elements
      // The next point is traced only while its faults are heard.
      this.faultsSeen = this.credit >= PRICE ? [] : undefined
      if (from > end) misses = 0
    }
    this.faultsSeen = undefined
    yield text.slice(from)
  }

  /** Whether the setting is that of the last point. If not, the templates go. */
  private isSetFor({ _tag, isOutOfOrder }: Ended): boolean {
    const { namespace, path, scope, version } = this.context
    const setting = [_tag, isOutOfOrder, namespace, version, scope.innermostDeclaration, ...path.from(0)]
    if (setting.length === this.setting.length && setting.every((it, i) => it === this.setting[i])) return true
    this.setting = setting
    this.templates = []
    return false
  }

  private learn(source: string, trace: Trace, faults: ReadonlyArray<Fault>, size: number): void {
    // A point that a template matches went the long way for its values, or for a warning that must be listed.
    if (this.templates.some((it) => it.spelling.match(source, 0) !== -1)) return
    // The first point of a segment has the tags that start the segment before it.
    if (!/^\s*<[\w.:-]*(trk|rte|w)pt\s/i.test(source)) return
    const template = Template.of(this.context, source, trace, [...faults], size)
    this.credit -= PRICE
    if (template !== undefined) this.templates = [template, ...this.templates.slice(0, MAX_TEMPLATES - 1)]
  }

  /** Reads the points from here on that a template matches, and gives the index that it reached. */
  private readLike(text: string, from: number, _tag: PointEvent["_tag"]): number {
    const { context, templates } = this
    const { budget, cursor, events } = context
    /** The cursor is at `passed`, so many lines before `index`. */
    let [index, passed, lines] = [from, from, 0]
    for (let tried = 0, template = templates[0]; template !== undefined; template = templates[tried]) {
      const end = template.spelling.match(text, index)
      if (end === -1) {
        tried++
        continue
      }
      // What is near a limit is left to the frames, which know the exact place.
      const point = budget.hasRoomFor(template.size, end - index) ? template.read(text) : undefined
      if (point === undefined) break
      let at: SourcePosition | undefined
      if (events.wantsPositions) {
        const tagEnd = text.indexOf(">", index) + 1
        cursor.skip(text.slice(passed, (passed = tagEnd)))
        lines = NaN
        const { column, line } = cursor.position
        at = { line, column: Math.max(1, column - (tagEnd - text.indexOf("<", index))) }
      }
      budget.addElements(template.size)
      events.emit(pointEvent(_tag, point), at)
      index = end
      lines += template.spelling.lines
      this.credit++
      if (tried > 0) templates.unshift(...templates.splice(tried, 1))
      tried = 0
    }
    cursor.skip(text.slice(passed, index), lines)
    return index
  }
}
