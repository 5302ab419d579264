import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, afterEach } from "vitest"

// A long run of synchronous tests would keep the worker from answering the runner, which then gives up on it.
afterEach(() => new Promise((resolve) => setTimeout(resolve)))

// The command line keeps notes of its outputs, which must not go into the user's own cache.
const cache = (process.env.XDG_CACHE_HOME = mkdtempSync(join(tmpdir(), "effect-gpx-cache-")))
afterAll(() => rmSync(cache, { recursive: true, force: true }))
