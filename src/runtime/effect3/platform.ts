/** The platform's services for files. Effect 4 has them in `effect` itself. */
import type { PlatformError } from "@effect/platform/Error"

export { type File, FileSystem } from "@effect/platform/FileSystem"
export { Path } from "@effect/platform/Path"
export type { PlatformError }

/** The platform's name for what went wrong, such as `"NotFound"`, and the system's own words if there are any. */
export const detailsOf = (
  error: PlatformError
): { readonly reason: string; readonly description?: string | undefined } => ({
  reason: error._tag === "SystemError" ? error.reason : error._tag,
  description: error.description
})
