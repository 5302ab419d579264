/** Like `Import`, for programs that mostly read GPX. The importers are loaded only when the input is something else. */
import * as Effect from "effect/Effect"
import { type AnyReader, anyReader } from "./dispatch.js"

export const LazyImport: AnyReader = anyReader(Effect.promise(async () => (await import("./foreign.js")).readForeign))
