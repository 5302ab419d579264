/**
 * Takes the file out of a `multipart/form-data` body (RFC 7578) as it streams. The platform's parser would collect the
 * file, and multipasta, which it is built on, throws at a malformed `filename*`.
 */
import * as Option from "effect/Option"
import { errorFields } from "../../issues/fault.js"
import { IoError, LimitExceeded } from "../../model/GpxError.js"
import type { Machine, Batches } from "../../runtime/machine.js"
import { ByteList, concat, NO_BYTES } from "../../text/bytes.js"
import { usableEncoding } from "../../text/decoder.js"
import { quote } from "../../text/strings.js"

/** A quote after a backslash is escaped, unless it ends the parameter: browsers leave backslashes as they are. */
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;\s*[\w*-]+=|$))|[^"])*)"|([^;\s]*))/g

/** The value of a parameter in a header, such as the `charset` of `text/xml; charset="utf-8"`. */
export const parameterOf = (header: string | undefined, name: string): string | undefined => {
  const found = [...(header ?? "").matchAll(PARAMETER)].find((it) => it[1]?.toLowerCase() === name)
  return found?.[2]?.replace(/\\(["\\])|%22/g, (_, escaped = '"') => String(escaped)) ?? found?.[3]
}

const decodeUri = Option.liftThrowable(decodeURIComponent)

/** The name of the file in a `Content-Disposition`, without any folders. A browser sends "" if none was chosen. */
export const filenameIn = (disposition: string | undefined): string | undefined => {
  const encoded = parameterOf(disposition, "filename*")?.replace(/^[^']*'[^']*'/, "")
  const decoded = encoded === undefined ? undefined : Option.getOrUndefined(decodeUri(encoded))
  return (decoded ?? parameterOf(disposition, "filename") ?? encoded)?.split(/[/\\]/).at(-1) || undefined
}

/** Which parts of a form to take, and who hears of them. */
export interface FormOptions {
  /** The name of the part that holds the file. */
  readonly field: string | undefined
  /** Hears of the file before its first byte. */
  readonly onFile: (contentType: string | undefined, filename: string | undefined) => void
  /** Without this, no other part is held. */
  readonly fields?: { readonly maxBytes: number; readonly add: (name: string, text: string) => void } | undefined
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

export const formError = (problem: string): IoError =>
  new IoError({ message: `Cannot read the form: ${problem}`, reason: "InvalidData" })

type FormError = IoError | LimitExceeded

export class Form implements Machine<Uint8Array, Uint8Array, FormError> {
  /** The first boundary may lack the line break before it. */
  private held: Uint8Array = encoder.encode("\r\n")
  private state: "other" | "headers" | "file" | "text" | "ended" = "other"
  private files = 0
  private readonly delimiter: Uint8Array
  private text = { name: "", charset: "", bytes: new ByteList() }
  /** The bytes of all the fields of text so far, with their headers. */
  private textBytes = 0

  constructor(
    boundary: string,
    private readonly options: FormOptions
  ) {
    this.delimiter = encoder.encode(`\r\n--${boundary}`)
  }

  *write(chunks: ReadonlyArray<Uint8Array>): Batches<Uint8Array, FormError> {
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
          return formError("the headers of a part are too long")
        // The end of the bytes may be the start of a delimiter.
        const end = index !== -1 ? index : this.state === "headers" ? 0 : Math.max(0, bytes.length - mark.length)
        const before = bytes.subarray(0, end)
        bytes = bytes.subarray(index === -1 ? end : end + mark.length)
        yield this.state === "file" && end > 0 ? [before] : []
        const error = this.take(before, index !== -1)
        if (error !== undefined) return error
        if (index === -1) break
      }
      this.held = this.state === "ended" ? NO_BYTES : Uint8Array.from(bytes)
    }
    return undefined
  }

  *end(): Batches<Uint8Array, FormError> {
    const { field } = this.options
    yield []
    if (this.state === "file" || this.state === "text") return formError("it is cut short")
    return this.files > 0
      ? undefined
      : formError(`it holds no ${field === undefined ? "file" : `field ${quote(field)}`}`)
  }

  /** Takes some bytes of the present state, and goes on to the next if they are its last. */
  private take(bytes: Uint8Array, areLast: boolean): FormError | undefined {
    const { options, state, text } = this
    if (areLast) this.state = state === "headers" ? this.open(new TextDecoder().decode(bytes)) : "headers"
    if (this.files > 1) return formError("it holds more than one file")
    if (options.fields === undefined || (state !== "text" && this.state !== "text")) return undefined
    const { add, maxBytes: maximum } = options.fields
    if ((this.textBytes += bytes.length) > maximum) {
      const problem = `The form's fields are over ${maximum} bytes`
      return new LimitExceeded({
        ...errorFields({ problem, option: "maxFieldBytes" }),
        limit: "maxFieldBytes",
        maximum
      })
    }
    if (state === "text") text.bytes.add(bytes)
    if (state === "text" && areLast)
      add(text.name, new TextDecoder(usableEncoding(text.charset)).decode(text.bytes.all))
    return undefined
  }

  private open(folded: string): "file" | "text" | "other" {
    const { field, fields, onFile } = this.options
    const headers = folded.replace(/\r\n[ \t]+/g, " ")
    const [disposition, type] = ["disposition", "type"].map(
      (name) => new RegExp(`^content-${name}:(.*)`, "im").exec(headers)?.[1]
    )
    const [name, filename] = [parameterOf(disposition, "name"), filenameIn(disposition)]
    if (field === undefined ? filename !== undefined : name === field) {
      this.files++
      onFile(type, filename)
      return "file"
    }
    if (fields === undefined || name === undefined || (filename ?? parameterOf(disposition, "filename")) !== undefined)
      return "other"
    this.text = { name, charset: parameterOf(type, "charset") ?? "", bytes: new ByteList() }
    return "text"
  }
}
