/**
 * Takes the file out of a `multipart/form-data` body (RFC 7578) as it streams. It holds none of the other fields, which
 * the platform's parser would collect.
 */
import { withAdvice } from "../../issues/fault.js"
import { IoError } from "../../model/GpxError.js"
import type { Machine, Steps } from "../../runtime/machine.js"
import { concat, NO_BYTES } from "../../text/bytes.js"
import { quote } from "../../text/strings.js"

/** The value of a parameter in a header, such as the `charset` of `text/xml; charset="utf-8"`. */
export const parameterOf = (header: string | undefined, name: string): string | undefined => {
  const found = [...(header ?? "").matchAll(/;\s*([\w*-]+)=(?:"([^"]*)"|([^;\s]*))/g)].find(
    (it) => it[1]?.toLowerCase() === name
  )
  return found?.[2] ?? found?.[3]
}

const MAX_HEADER_LENGTH = 16 * 1024

const encoder = new TextEncoder()
const BLANK_LINE = encoder.encode("\r\n\r\n")

const indexOf = (bytes: Uint8Array, part: Uint8Array): number => {
  const first = part[0] ?? 0
  for (let i = bytes.indexOf(first); i !== -1; i = bytes.indexOf(first, i + 1)) {
    if (part.every((byte, k) => bytes[i + k] === byte)) return i
  }
  return -1
}

const bodyError = (problem: string, option?: string): IoError =>
  new IoError({ message: `Cannot read the form: ${withAdvice({ problem, option })}`, reason: "InvalidData" })

export class FormFile implements Machine<Uint8Array, Uint8Array, IoError> {
  /** The first boundary may lack the line break before it. */
  private held: Uint8Array = encoder.encode("\r\n")
  private state: "other" | "headers" | "file" | "ended" = "other"
  private files = 0
  private readonly delimiter: Uint8Array

  /** `field` is the name of the part to take. `onType` hears its `Content-Type` before its first byte. */
  constructor(
    boundary: string,
    private readonly field: string | undefined,
    private readonly onType: (contentType: string | undefined) => void
  ) {
    this.delimiter = encoder.encode(`\r\n--${boundary}`)
  }

  *write(chunks: ReadonlyArray<Uint8Array>): Steps<Uint8Array, IoError> {
    for (const chunk of chunks) {
      let bytes = concat(this.held, chunk)
      while (this.state !== "ended") {
        if (this.state === "headers" && bytes[0] === 0x2d && bytes[1] === 0x2d) {
          this.state = "ended"
          break
        }
        const mark = this.state === "headers" ? BLANK_LINE : this.delimiter
        const index = indexOf(bytes, mark)
        if (this.state === "headers" && (index === -1 ? bytes.length : index) > MAX_HEADER_LENGTH)
          return bodyError("the headers of a part are too long")
        // The end of the bytes may be the start of a delimiter.
        const end = index !== -1 ? index : this.state === "headers" ? 0 : Math.max(0, bytes.length - mark.length)
        const before = bytes.subarray(0, end)
        bytes = bytes.subarray(index === -1 ? end : end + mark.length)
        if (this.state === "file" && end > 0) yield [before]
        if (index === -1) break
        this.state = this.state === "headers" ? this.open(new TextDecoder().decode(before)) : "headers"
        if (this.files > 1) return bodyError("it holds more than one file", "field")
      }
      this.held = this.state === "ended" ? NO_BYTES : Uint8Array.from(bytes)
    }
    return undefined
  }

  *end(): Steps<Uint8Array, IoError> {
    yield []
    if (this.files === 0)
      return bodyError(`it holds no ${this.field === undefined ? "file" : `field ${quote(this.field)}`}`)
    return this.state === "file" ? bodyError("it is cut short") : undefined
  }

  private open(headers: string): "file" | "other" {
    const [disposition, type] = ["disposition", "type"].map(
      (name) => new RegExp(`^content-${name}:(.*)`, "im").exec(headers)?.[1]
    )
    // A browser sends an input in which no file was chosen with an empty name.
    const isFile = Boolean(parameterOf(disposition, "filename") ?? parameterOf(disposition, "filename*"))
    if (this.field === undefined ? !isFile : parameterOf(disposition, "name") !== this.field) return "other"
    this.files++
    this.onType(type)
    return "file"
  }
}
