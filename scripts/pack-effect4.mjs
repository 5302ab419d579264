// Compiles the same source against Effect 4, and writes that package's tarball to the project's root.
// The command line is bundled with all that it needs, so it is taken as the ordinary build made it.
import { execSync } from "node:child_process"
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { compile } from "./compile.mjs"

const folder = "effect4/package"
const read = (path) => JSON.parse(readFileSync(path, "utf8"))
const omit = (record, ...keys) => Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)))

rmSync(folder, { recursive: true, force: true })
compile("effect4/tsconfig.json", `${folder}/dist`)
for (const path of ["dist/cli", "docs", "README.md", "LICENSE"]) cpSync(path, `${folder}/${path}`, { recursive: true })

const manifest = read("package.json")
const forEffect4 = {
  ...omit(manifest, "scripts", "devDependencies", "prettier"),
  version: `${manifest.version}-effect4`,
  imports: { "#runtime/*": "./dist/runtime/effect4/*.js" },
  exports: omit(manifest.exports, "./legacy-schema"),
  dependencies: omit(manifest.dependencies, "@effect/platform-node"),
  peerDependencies: read("effect4/package.json").dependencies,
  peerDependenciesMeta: { "@effect/platform-node": { optional: true } }
}
writeFileSync(`${folder}/package.json`, `${JSON.stringify(forEffect4, undefined, 2)}\n`)
execSync("npm pack --silent --pack-destination ../..", { cwd: folder, stdio: "inherit" })
