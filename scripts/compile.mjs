import { execFileSync } from "node:child_process"
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc")

/** Compiles the library with a tsconfig whose output goes to this folder. */
export const compile = (project, folder) => {
  rmSync(folder, { recursive: true, force: true })
  execFileSync(process.execPath, [tsc, "-p", project], { stdio: "inherit" })

  // A call that makes a module's constant has no side effect. Saying so lets bundlers drop the ones that go unused.
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"))) {
    const code = readFileSync(`${folder}/${name}`, "utf8")
    writeFileSync(
      `${folder}/${name}`,
      code.replace(/^(export )?const \w+ =\s+(?=(new )?[\w.]+\()/gm, "$&/* @__PURE__ */ ")
    )
  }
}
