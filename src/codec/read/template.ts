/**
 * Reads the points that are spelled like one that the frames have read, by doing again what they did with its values.
 */
import type { Fault } from "../../issues/fault.js"
import type { Counter } from "../../issues/tally.js"
import type { Extension } from "../../model/Extension.js"
import type { Waypoint } from "../../model/Waypoint.js"
import { detach, isBlank } from "../../text/strings.js"
import { type Hole, type Spelled, Spelling, valueIn } from "../../xml/read/spelling.js"
import { type Attribute, qualified } from "../../xml/tree.js"
import { point } from "../internal/fields.js"
import { put, type Reading, type Shape } from "../internal/shape.js"
import { basicsIn } from "./basics.js"
import type { Context } from "./context.js"
import { skip } from "./frame.js"
import { FieldsFrame, TextFrame } from "./records.js"
import type { Trace } from "./trace.js"
import { TreeFrame } from "./trees.js"

/** Builds something from the values in the holes, given the text of the last match. */
type Build<A> = (source: string) => A

/** Adds the values in some holes to a draft. */
type Assignment<A> = (draft: A, source: string) => void

/** Thrown for a point that no template can stand for. */
const UNFIT = new Error("The point has no template")

const unfit = (): never => {
  throw UNFIT
}

/** The children of an element, as they were spelled and as they were read. */
const childrenOf = (spelled: Spelled, { children }: Trace): Array<readonly [Spelled, Trace]> =>
  children.map((trace, i) => [spelled.children[i] ?? unfit(), trace])

/** An array of exactly this length, since every point keeps it. */
const buildAll = <A>(builds: ReadonlyArray<Build<A>>, source: string): Array<A> => {
  const all = new Array<A>(builds.length)
  for (let i = 0; i < builds.length; i++) all[i] = (builds[i] ?? unfit)(source)
  return all
}

const holesOf = <A>({ attributeNames }: Shape<A>, { attributes }: Spelled): Array<Hole> =>
  attributeNames.map((name) => attributes.get(name) ?? unfit())

const filled = <A>(draft: A | undefined, steps: ReadonlyArray<Assignment<A>>, source: string): A | undefined => {
  if (draft !== undefined) for (const step of steps) step(draft, source)
  return draft
}

const constant =
  <A>(value: A): Build<A> =>
  () =>
    value

/** Attributes like these, with the values of a match. Those that have no hole are shared by all points. */
const attributesLike = (
  sample: ReadonlyArray<Attribute>,
  holes: Spelled["attributes"]
): Build<ReadonlyArray<Attribute>> => {
  const builds = sample.map((attribute): Build<Attribute> => {
    const { name, namespace, prefix } = attribute
    const hole = holes.get(qualified(attribute))
    if (hole === undefined) return prefix === "xml" || prefix === "xmlns" ? constant(attribute) : unfit()
    return (source) => ({ namespace, prefix, name, value: detach(valueIn(source, hole)) })
  })
  return holes.size === 0 ? constant(sample) : (source) => buildAll(builds, source)
}

/** Makes the functions that build each part of a point from a match. */
class Planner {
  /** The elements that became extensions of the point, in order. */
  readonly trees: Array<Build<Extension>> = []
  /** The holes in which the frames took white space for nothing, and would have reported anything else. */
  readonly blanks: Array<Hole> = []

  constructor(private readonly context: Context) {}

  /** A point, but for its extensions. */
  point(spelled: Spelled, trace: Trace): Build<Waypoint | undefined> {
    const steps = this.steps(point, spelled, trace)
    const whole = this.record(point, spelled, steps)
    const basics = new Map<string, Hole | undefined>()
    for (const [i, { frame }] of trace.children.entries()) {
      const hole = spelled.children[i]?.text
      if (!(frame instanceof TextFrame) || !/^(ele|time)$/.test(frame.field.tag) || hole === undefined) break
      basics.set(frame.field.tag, hole)
    }
    const [lat, lon] = holesOf(point, spelled)
    const isKept = this.context.purpose === "document"
    const start = basicsIn(lat ?? unfit(), lon ?? unfit(), basics.get("ele"), basics.get("time"), isKept)
    const rest = steps.slice(basics.size)
    return (source) => filled(start(source), rest, source) ?? whole(source)
  }

  private record<A>(shape: Shape<A>, spelled: Spelled, steps: ReadonlyArray<Assignment<A>>): Build<A | undefined> {
    const holes = holesOf(shape, spelled)
    return (source) => {
      const texts = holes.map((hole) => valueIn(source, hole))
      return filled(shape.make(texts, this.context.values), steps, source)
    }
  }

  private steps<A>(shape: Shape<A>, spelled: Spelled, trace: Trace): Array<Assignment<A>> {
    return this.between(spelled, trace).flatMap(([child, inner]) => this.step(shape, child, inner) ?? [])
  }

  /** What a child adds to the draft of its parent, unless it is or holds extensions. */
  private step<A>(shape: Shape<A>, spelled: Spelled, trace: Trace): Assignment<A> | undefined {
    const { frame } = trace
    const { text } = spelled
    const reading: Reading = this.context.values
    for (const field of shape.fields) {
      if (field.kind === "text" && frame instanceof TextFrame && frame.field === field) {
        if (spelled.children.length > 0) unfit()
        return (draft, source) => field.read(draft, text === undefined ? "" : valueIn(source, text), reading)
      }
      if (field.kind !== "record" || !(frame instanceof FieldsFrame)) continue
      return field.open((inner, add) => {
        const build = inner === frame.shape ? this.record(inner, spelled, this.steps(inner, spelled, trace)) : unfit()
        return (draft, source) => {
          const child = build(source)
          if (child !== undefined) add(draft, child)
        }
      })
    }
    this.extensions(spelled, trace)
    return undefined
  }

  /** The children of an element that should hold no text. */
  private between(spelled: Spelled, trace: Trace): Array<readonly [Spelled, Trace]> {
    if (spelled.isMixed) unfit()
    if (spelled.text !== undefined) this.blanks.push(spelled.text)
    return childrenOf(spelled, trace)
  }

  private extensions(spelled: Spelled, trace: Trace): void {
    if (trace.frame instanceof TreeFrame) this.trees.push(this.tree(trace.frame.result ?? unfit(), spelled))
    else if (trace.frame !== skip)
      for (const [child, inner] of this.between(spelled, trace)) this.extensions(child, inner)
  }

  /** An extension like this one, with the values of a match. */
  tree(sample: Extension, { attributes: holes, children, text }: Omit<Spelled, "isMixed">): Build<Extension> {
    const { name, namespace, prefix } = sample
    const attributes = sample.attributes && attributesLike(sample.attributes, holes)
    if (text !== undefined && attributes === undefined) {
      const leaves = this.context.leaves.named(sample)
      return (source) => leaves.get(valueIn(source, text))
    }
    let next = 0
    const nodes =
      typeof sample.content === "string"
        ? undefined
        : sample.content.map((node): Build<Extension | string> =>
            typeof node === "string" ? constant(node) : this.tree(node, children[next++] ?? unfit())
          )
    const contentOf = (source: string): Extension["content"] =>
      nodes !== undefined ? buildAll(nodes, source) : text === undefined ? "" : detach(valueIn(source, text))
    return attributes === undefined
      ? (source) => ({ namespace, prefix, name, content: contentOf(source) })
      : (source) => ({ namespace, prefix, name, attributes: attributes(source), content: contentOf(source) })
  }
}

const planOf = (context: Context, spelled: Spelled, trace: Trace, sample: Waypoint): Build<Waypoint | undefined> => {
  const planner = new Planner(context)
  const build = planner.point(spelled, trace)
  // The attributes that GPX does not have come first among the extensions.
  const extras = (sample.extensions ?? [])
    .slice(0, -planner.trees.length || undefined)
    .map((it) =>
      planner.tree(it, { attributes: new Map(), children: [], text: spelled.attributes.get(it.name) ?? unfit() })
    )
  const trees = [...extras, ...planner.trees]
  const { blanks } = planner
  return (source) => {
    for (const hole of blanks) if (!isBlank(valueIn(source, hole))) return undefined
    const draft = build(source)
    if (draft !== undefined && trees.length > 0) put(draft, "extensions", buildAll(trees, source))
    return draft
  }
}

export class Template {
  /** The faults of the point that is being read. */
  private readonly faultsSeen: Array<Fault> = []
  /** The faults that lie in the spelling, and so are those of every point. */
  private faults: ReadonlyArray<Fault> = []
  private counters: ReadonlyArray<Counter> | undefined

  private constructor(
    private readonly context: Context,
    readonly spelling: Spelling,
    private readonly build: Build<Waypoint | undefined>,
    /** What each point counts for against the limit on elements. */
    readonly size: number
  ) {}

  /**
   * The template of the point that the frames have just read from this source, with these faults, if it can have one.
   */
  static of(context: Context, source: string, trace: Trace, faults: Array<Fault>, size: number): Template | undefined {
    const spelling = Spelling.of(source)
    const sample = context.events.last
    if (spelling === undefined || sample === undefined || !("point" in sample)) return undefined
    try {
      const template = new Template(context, spelling, planOf(context, spelling.element, trace, sample.point), size)
      const again = spelling.match(source, 0) === -1 ? unfit() : template.rehearse(source)
      if (JSON.stringify(again) !== JSON.stringify(sample.point)) unfit()
      for (const { code, subject } of template.faultsSeen) {
        const index = faults.findIndex((it) => it.code === code && it.subject === subject)
        faults.splice(index === -1 ? unfit() : index, 1)
      }
      template.faults = faults
      return template
    } catch (error) {
      if (error === UNFIT) return undefined
      throw error
    }
  }

  /** The point that matched, unless it has a warning that must be listed with its place. Other warnings are counted. */
  read(source: string): Waypoint | undefined {
    const { faults, values } = this.context
    const counters = (this.counters ??= faults.countersOf(this.faults))
    if (counters === undefined) return undefined
    const { usesDecimalComma } = values
    const point = this.rehearse(source)
    const more = this.faultsSeen.length === 0 ? NONE : faults.countersOf(this.faultsSeen)
    if (point === undefined || more === undefined) {
      values.usesDecimalComma = usesDecimalComma
      return undefined
    }
    for (const counter of counters) counter.count++
    for (const counter of more) counter.count++
    return point
  }

  /** Builds a point, and only takes note of the faults in its values. */
  private rehearse(source: string): Waypoint | undefined {
    const { watchFault } = this.context
    if (this.faultsSeen.length > 0) this.faultsSeen.length = 0
    this.context.watchFault = this.onlyNote
    const point = this.build(source)
    this.context.watchFault = watchFault
    return point
  }

  private readonly onlyNote = (fault: Fault): boolean => {
    this.faultsSeen.push(fault)
    return false
  }
}

const NONE: ReadonlyArray<Counter> = []
