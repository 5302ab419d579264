// Compiles the library to dist/, and bundles the command line, which then starts much sooner.
import { build } from "esbuild"
import { execFileSync } from "node:child_process"
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import ts from "typescript"

const outfile = "dist/cli/main.js"
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc")

rmSync("dist", { recursive: true, force: true })
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" })

/** The calls that make a module's constants have no side effects. Saying so lets bundlers drop the unused ones. */
const withPureCalls = (code) => {
  const starts = new Set()
  const visit = (node) => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) starts.add(node.getStart())
    if (!ts.isFunctionLike(node)) node.forEachChild(visit)
  }
  ts.createSourceFile("module.js", code, ts.ScriptTarget.Latest, true)
    .statements.filter(ts.isVariableStatement)
    .forEach(visit)
  return [...starts]
    .sort((a, b) => b - a)
    .reduce((text, at) => `${text.slice(0, at)}/* @__PURE__ */ ${text.slice(at)}`, code)
}

for (const name of readdirSync("dist", { recursive: true }).filter((name) => name.endsWith(".js"))) {
  writeFileSync(`dist/${name}`, withPureCalls(readFileSync(`dist/${name}`, "utf8")))
}

await build({
  entryPoints: ["src/cli/main.ts"],
  outfile,
  bundle: true,
  minify: true,
  format: "esm",
  platform: "node",
  target: "node20",
  banner: { js: "#!/usr/bin/env node" },
  logLevel: "warning"
})
chmodSync(outfile, 0o755)
