import { spawn } from "node:child_process"
import { root } from "./index.js"

/** Starts an example that serves on loopback, and waits until it tells its address. */
export const serve = (script, nodeFlags = [], env = {}) =>
  new Promise((resolve, reject) => {
    const child = spawn(process.execPath, [...nodeFlags, "--import", "tsx", script, "0"], {
      cwd: root,
      env: { ...process.env, ...env },
      stdio: ["ignore", "pipe", "pipe", "ipc"]
    })
    let output = ""
    child.stderr.on("data", (data) => (output += data))
    child.stdout.on("data", (data) => {
      const url = /http:\/\/127\.0\.0\.1:\d+/.exec((output += data))?.[0]
      if (url) resolve({ child, url })
    })
    child.on("exit", () => reject(new Error(output)))
  })
