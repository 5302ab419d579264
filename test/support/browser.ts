import { build } from "esbuild"
import { chromium } from "playwright-core"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { writeFileSync } from "node:fs"
import { createServer } from "node:http"
import { join } from "node:path"
import { json } from "node:stream/consumers"
import { onTestFinished } from "vitest"
import { available, root, tempFolder, which } from "./index.js"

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

const firefox = process.env.FIREFOX ?? which("firefox-esr") ?? which("firefox")

export const hasFirefox = () => available("Firefox (set FIREFOX to its path)", firefox !== undefined)

// With no names to look up, Firefox reaches nothing but the test's own server.
const OFFLINE = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false
}

/** The value of an expression in a page that has run this module. Playwright cannot drive a stock Firefox, so the page posts it. */
export const evaluateIn = async (browser, code, expression) => {
  const script = `${code};Promise.resolve().then(() => ${expression}).catch((error) => ({ thrown: String(error) }))
    .then((value) => fetch("/result", { method: "POST", body: JSON.stringify(value) }))`
  let resolve
  const result = new Promise((it) => (resolve = it))
  const server = createServer(async (request, response) => {
    if (request.url === "/result") resolve(await json(request))
    response.setHeader("content-type", `${request.url === "/" ? "text/html" : "text/javascript"}; charset=utf-8`)
    response.end(request.url === "/" ? '<!doctype html><script type="module" src="a.js"></script>' : script)
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  const url = `http://127.0.0.1:${server.address().port}/`
  let close
  if (browser === "Firefox") {
    const profile = tempFolder()
    writeFileSync(
      join(profile, "user.js"),
      Object.entries(OFFLINE)
        .map(([key, value]) => `user_pref("${key}", ${value});`)
        .join("\n")
    )
    const child = spawn(firefox, ["--headless", "--no-remote", "--profile", profile, url], {
      stdio: "ignore",
      detached: true,
      env: { ...process.env, HOME: profile }
    })
    close = () => (process.kill(-child.pid, "SIGKILL"), once(child, "exit"))
  } else {
    const chrome = await launch()
    close = () => chrome.close()
    await (await chrome.newPage()).goto(url, { waitUntil: "commit" })
  }
  onTestFinished(async () => {
    await close()
    server.closeAllConnections()
    server.close()
  })
  return result
}
