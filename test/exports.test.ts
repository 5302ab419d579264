import * as Library from "effect-gpx"
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { root } from "./support/index.js"

const tests = readdirSync(join(root, "test"), { recursive: true })
  .filter((name) => name.endsWith(".test.ts") && !name.includes("node_modules"))
  .map((name) => readFileSync(join(root, "test", name), "utf8"))
  .join("\n")

it("every exported function is used by some test", () => {
  const functions = Object.entries(Library).flatMap(([module, exports]) =>
    Object.keys(exports)
      .filter((name) => /^[a-z]/.test(name) && typeof exports[name] === "function")
      .map((name) => `${module}.${name}`)
  )
  expect(functions.length).toBeGreaterThanOrEqual(200)
  expect(functions.filter((name) => !new RegExp(`\\b${name}\\b`).test(tests))).toEqual([])
})
