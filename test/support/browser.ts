import { build } from "esbuild"
import { chromium } from "playwright-core"
import { available, root, which } from "./index.js"

const executablePath = process.env.CHROMIUM ?? which("chromium") ?? which("chromium-browser") ?? which("google-chrome")

export const hasBrowser = () => available("Chromium (set CHROMIUM to its path)", executablePath !== undefined)

export const launch = () =>
  chromium.launch({
    executablePath,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
  })

/** Bundles for a browser. It fails if anything imports a module of Node. */
export const bundle = async (contents, options = {}) => {
  const stdin = { contents, resolveDir: root, loader: "ts" }
  return (
    await build({ stdin, bundle: true, minify: true, format: "esm", write: false, logLevel: "silent", ...options })
  ).outputFiles[0].text
}
