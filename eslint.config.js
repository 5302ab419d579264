import js from "@eslint/js"
import { defineConfig } from "eslint/config"
import globals from "globals"
import ts from "typescript-eslint"
import local from "./eslint.rules.js"

// A folder of src may import only from the tiers after its own.
const TIERS = "cli entries io formats codec,edit analysis vendors geo issues model xml text runtime"
  .split(" ")
  .map((tier) => tier.split(","))

const forbid = (regex, message) => ({ regex, message })
const NODE = forbid("^(node:|@effect/platform-node|#runtime/node)", "Only entries/node and cli may use Node.")
const PLATFORM = forbid("^#runtime/(platform|http|client)", "Only io, entries and cli may use platform services.")
const SEAM = "Effect 4 spells this differently: import it from #runtime."
const EFFECT_3 = forbid(
  "^(@effect/|effect$|effect/(Arbitrary|Channel|Chunk|Either|FastCheck|ParseResult|Schema|SchemaAST)$)",
  SEAM
)

// The command line is bundled with Effect 3, and the legacy schemas exist only for it.
const EFFECT_3_ONLY = ["src/cli/**", "src/runtime/effect3/**", "src/entries/legacy-schema.ts"]

const restrict = (files, patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } })

const upwardFrom = (folder) => {
  const closed = TIERS.slice(0, TIERS.findIndex((tier) => tier.includes(folder)) + 1).flat()
  const others = closed.filter((other) => other !== folder)
  return forbid(
    `^(\\.\\./)+(${[...others, "index"].join("|")})[/.]`,
    "Imports point one way: see docs/architecture.md."
  )
}

const layering = [
  ...TIERS.flat().map((folder) =>
    restrict(
      [`src/${folder}/**`],
      [upwardFrom(folder), NODE, EFFECT_3, ...(["entries", "io"].includes(folder) ? [] : [PLATFORM])]
    )
  ),
  restrict(["src/entries/node.ts"], [upwardFrom("entries"), EFFECT_3]),
  restrict(["src/runtime/effect*/**"], [upwardFrom("runtime")]),
  restrict(["src/runtime/opfs/**"], [upwardFrom("runtime"), NODE, EFFECT_3]),
  restrict(["src/entries/legacy-schema.ts"], [forbid("^\\.\\./cli/", "Nothing imports the command line.")]),
  restrict(["src/cli/**"], [])
]

export default defineConfig(
  { ignores: ["dist", "reference", "effect4/package", "**/node_modules", "test/fixtures"] },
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
    plugins: { local },
    rules: {
      "local/no-cycle": "error",
      "local/explained-cast": "error",
      "@typescript-eslint/no-non-null-assertion": "error"
    }
  },
  {
    files: ["src/runtime/effect4/**"],
    languageOptions: { parserOptions: { projectService: false, project: "effect4/tsconfig.json" } }
  },
  { files: ["src/**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  {
    files: ["src/**/*.ts"],
    ignores: EFFECT_3_ONLY,
    rules: { "no-restricted-properties": ["error", { property: "epochMillis", message: SEAM }] }
  },
  layering
)
