// Compiles the library to dist/, and bundles the command line, which then starts much sooner.
import { build } from "esbuild"
import { execFileSync } from "node:child_process"
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"

const outfile = "dist/cli/main.js"
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc")

rmSync("dist", { recursive: true, force: true })
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" })

// A call that makes a module's constant has no side effect. Saying so lets bundlers drop the ones that go unused.
for (const name of readdirSync("dist", { recursive: true }).filter((name) => name.endsWith(".js"))) {
  const code = readFileSync(`dist/${name}`, "utf8")
  writeFileSync(`dist/${name}`, code.replace(/^(export )?const \w+ =\s+(?=(new )?[\w.]+\()/gm, "$&/* @__PURE__ */ "))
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
