// Compiles the library to dist/, and bundles the command line, which then starts much sooner.
import { build } from "esbuild"
import { execFileSync } from "node:child_process"
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"

const outfile = "dist/cli/launch.cjs"
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc")

rmSync("dist", { recursive: true, force: true })
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" })

// A call that makes a module's constant has no side effect. Saying so lets bundlers drop the ones that go unused.
for (const name of readdirSync("dist", { recursive: true }).filter((name) => name.endsWith(".js"))) {
  const code = readFileSync(`dist/${name}`, "utf8")
  writeFileSync(`dist/${name}`, code.replace(/^(export )?const \w+ =\s+(?=(new )?[\w.]+\()/gm, "$&/* @__PURE__ */ "))
}

const shared = { bundle: true, format: "cjs", platform: "node", target: "node20", logLevel: "warning" }
const define = { PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) }
await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli/program.js",
  minify: true,
  define,
  banner: { js: "(function (require) {" },
  footer: { js: "})" }
})
await build({ ...shared, entryPoints: ["src/cli/launch.ts"], outfile, banner: { js: "#!/usr/bin/env node" } })
chmodSync(outfile, 0o755)

// One real run compiles the functions that most runs need, and V8's cache of them is kept for the launcher.
const warmUp = `
  const script = require("./${outfile}").script
  process.on("exit", () => require("node:fs").writeFileSync("dist/cli/program.cache", script.createCachedData()))`
execFileSync(process.execPath, ["--input-type=commonjs", "-e", warmUp, "effect-gpx", "info", "examples/ride.gpx"])
