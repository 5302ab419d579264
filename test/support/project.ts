import { spawnSync } from "node:child_process"
import { copyFileSync, mkdirSync, symlinkSync } from "node:fs"
import { join } from "node:path"
import { expect } from "vitest"
import { bin, root, sample, tempFolder } from "./index.js"

/** A user's project, with the built package in it and the sample as ride.gpx. */
export const project = () => {
  const cwd = tempFolder()
  mkdirSync(join(cwd, "node_modules"))
  for (const name of ["effect", "@effect", "@types", "@xmldom"])
    symlinkSync(join(root, "node_modules", name), join(cwd, "node_modules", name))
  symlinkSync(root, join(cwd, "node_modules/effect-gpx"))
  copyFileSync(sample, join(cwd, "ride.gpx"))
  return cwd
}

const STRICT = "--strict --skipLibCheck --module nodenext --target es2022".split(" ")

export const compile = (cwd, args) =>
  spawnSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), ...STRICT, ...args], {
    cwd,
    encoding: "utf8"
  })

/** Runs a line of bash in which `effect-gpx` is the built command. */
export const shell = (cwd, line) =>
  spawnSync("bash", ["-e", "-o", "pipefail", "-c", `effect-gpx() { "${process.execPath}" "${bin}" "$@"; }; ${line}`], {
    cwd,
    encoding: "utf8"
  })

export const expectSuccess = ({ status, stderr, stdout }) => expect(status, stdout + stderr).toBe(0)
