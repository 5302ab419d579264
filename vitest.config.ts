import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url))

// The heavy tests take a million points, start many processes or drive a browser.
const HEAVY = "test/heavy/**/*.test.ts"

// These need the tarball that `npm run pack:effect4` writes.
const EFFECT_4 = "test/effect4/*.test.ts"

export default defineConfig({
  resolve: {
    alias: [
      { find: /^#runtime\/(.*)$/, replacement: source("runtime/effect3/$1.ts") },
      { find: /^effect-gpx$/, replacement: source("index.ts") },
      { find: /^effect-gpx\/(node|browser|promise|legacy-schema)$/, replacement: source("entries/$1.ts") }
    ]
  },
  test: {
    setupFiles: ["test/support/setup.ts"],
    // No test asserts a time. These only end a test that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading Effect anew for each file would take longer than most files' tests.
    isolate: false,
    coverage: {
      // Some test must call every function of the public modules and of the edits.
      include: ["src/*/[A-Z]*.ts", "src/edit/**"],
      reporter: ["text"],
      thresholds: { functions: 100 }
    },
    minWorkers: 1,
    maxWorkers: "100%",
    projects: [
      {
        extends: true,
        test: { name: "quick", include: ["test/**/*.test.ts"], exclude: [HEAVY, EFFECT_4, "**/node_modules"] }
      },
      { extends: true, test: { name: "heavy", include: [HEAVY] } },
      { extends: true, test: { name: "effect4", include: [EFFECT_4] } }
    ]
  }
})
