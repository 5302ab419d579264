// Builds the package. In a fresh clone, as for `npm pack`, it first installs the tools that the build needs.
import { execSync } from "node:child_process"
import { existsSync } from "node:fs"

// Standard output is kept for the name of the tarball.
if (!existsSync("node_modules/esbuild"))
  execSync("npm ci --include=dev --ignore-scripts --dry-run=false --loglevel=error", { stdio: ["ignore", 2, 2] })
await import("./build.mjs")
