import { detailsOf, type PlatformError } from "#runtime/platform"
import { IoError } from "../../model/GpxError.js"

/** A platform error in plain words, such as `Cannot read a.gpx: no such file or directory`. */
export const fileError =
  (verb: "read" | "write", file: string, context?: string) =>
  (cause: PlatformError): IoError => {
    const { description, reason } = detailsOf(cause)
    // Node's text is like "ENOENT: no such file or directory, open '…'", where the path may be a temporary one.
    const detail = description?.replace(/^E[A-Z]+: ([^,]+),.*$/s, "$1") ?? reason
    return new IoError({
      message: `Cannot ${verb} ${file}: ${detail}${context === undefined ? "" : ` (${context})`}`,
      reason,
      file,
      cause
    })
  }
