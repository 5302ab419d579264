import type { Fault, Place } from "../../issues/fault.js"
import type { StrictError } from "../../issues/policy.js"
import type { Extension } from "../../model/Extension.js"
import type { PointEvent } from "../../model/internal/events.js"
import type { Version } from "../../model/internal/root.js"
import { Stack } from "../../xml/read/stack.js"
import type { Purpose, ReadOptions } from "../internal/options.js"
import type { Frame } from "./frame.js"
import { XmlInput } from "./input.js"
import { Leaves } from "./leaves.js"
import { ValueReader } from "./valueReader.js"

/** An input that is GPX: what the frames of one read share. */
export class Context extends XmlInput {
  /** The namespace of the root element, right or wrong. */
  namespace = ""
  readonly values: ValueReader = new ValueReader(this)
  readonly keepsExtensions: boolean
  readonly leaves: Leaves
  /** The child nodes so far of the extension elements that are open. */
  readonly nodes: Stack<Extension | string> = new Stack()
  /** Is set by each element that is out of order, and cleared by whoever watches the points. */
  sawDisorder = false
  /** Is shown the frame of each point, and may wrap it to learn how the point is spelled. */
  watchPoint: (frame: Frame, kind: PointEvent["_tag"]) => Frame = (frame) => frame
  /** Hears of each fault first, and says whether it is still to be reported. */
  watchFault: (fault: Fault) => boolean = () => true

  constructor(options: ReadOptions, purpose: Purpose) {
    super(options, purpose)
    this.keepsExtensions = options.extensions !== "skip"
    // Only a document lives long enough for sharing to pay.
    this.leaves = new Leaves(purpose === "document")
  }

  get version(): Version {
    return this.values.version
  }

  protected override fault(fault: Fault, Strict: StrictError, locate: () => Place): void {
    if (this.watchFault(fault)) super.fault(fault, Strict, locate)
  }

  outOfOrder(tag: string): void {
    this.sawDisorder = true
    this.report({ code: "out-of-order", subject: tag, problem: `<${tag}> is out of order` })
  }
}
