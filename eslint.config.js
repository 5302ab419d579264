import js from "@eslint/js"
import { defineConfig } from "eslint/config"
import globals from "globals"
import ts from "typescript-eslint"

// A folder of src may import only from the tiers after its own.
const TIERS = [["cli"], ["entries"], ["io"], ["codec", "edit", "formats"], ["analysis"], ["geo"], ["model"], ["xml"]]

const NODE = { regex: "^(node:|@effect/platform-node)", message: "Only entries/node and cli may use Node." }
const PLATFORM = { regex: "^@effect/platform(/|$)", message: "Only io, entries and cli may use platform services." }

const layering = TIERS.flatMap((tier, rank) =>
  tier.map((folder) => {
    const closed = TIERS.slice(0, rank + 1)
      .flat()
      .filter((other) => other !== folder)
    const upward = {
      regex: `^(\\.\\./)+(${closed.join("|")})/`,
      message: "Imports point one way: see docs/architecture.md."
    }
    const patterns = [upward, ...(rank > 0 ? [NODE] : []), ...(rank > 2 ? [PLATFORM] : [])]
    return {
      files: [`src/${folder}/**`],
      ignores: ["src/entries/node.ts"],
      rules: { "no-restricted-imports": ["error", { patterns }] }
    }
  })
)

export default defineConfig(
  { ignores: ["dist", "**/node_modules", "test/fixtures"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // XML's rules, and a terminal's, are about control characters.
      "no-control-regex": "off",
      "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "with-single-extends" }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_" }]
    }
  },
  {
    files: ["src/**/*.ts", "examples/**/*.ts"],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-assertions": ["error", { assertionStyle: "never" }],
      "@typescript-eslint/no-non-null-assertion": "error"
    }
  },
  { files: ["src/**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  layering
)
