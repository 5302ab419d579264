// Compiles the library to dist/, and bundles the command line, which then starts much sooner.
import { build } from "esbuild"
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { compile } from "./compile.mjs"

const outfile = "dist/cli/launch.cjs"
const manifestOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"))

compile("tsconfig.build.json", "dist")

const shared = { bundle: true, platform: "node", target: "node20", logLevel: "warning" }
const { metafile } = await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/cli",
  format: "esm",
  splitting: true,
  minify: true,
  metafile: true,
  define: { PACKAGE_VERSION: JSON.stringify(manifestOf(".").version) },
  // Some of the bundled packages are CommonJS, and ask for Node's modules with `require`.
  banner: {
    js: 'import { createRequire as requireFor } from "node:module"; const require = requireFor(import.meta.url);'
  }
})
await build({
  ...shared,
  entryPoints: ["src/cli/launch.ts"],
  outfile,
  bundle: false,
  format: "cjs",
  banner: { js: "#!/usr/bin/env node" }
})
chmodSync(outfile, 0o755)

// The bundle holds other people's code, whose licences ask for their notices to go with it.
const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs))
const packages = new Set(bundled.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []))
const notices = [...packages].sort().map((folder) => {
  const { license, name, version } = manifestOf(folder)
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
  if (file === undefined) throw new Error(`${name} is bundled, and has no licence file`)
  return `${name} ${version} (${license})\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`
})
writeFileSync("dist/cli/NOTICES.txt", notices.join(`\n${"-".repeat(79)}\n\n`))
