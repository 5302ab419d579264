import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^effect-gpx$/, replacement: source("index.ts") },
      { find: /^effect-gpx\/(node|browser|promise|legacy-schema)$/, replacement: source("entries/$1.ts") }
    ]
  },
  // No test asserts a time. These only end a test that hangs.
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000
  }
})
