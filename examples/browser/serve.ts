// Builds the viewer and serves it on loopback.
// npm run viewer [PORT]
// TILES may name a tile server on loopback in place of OpenStreetMap's.
import { context } from "esbuild"
import { fileURLToPath } from "node:url"

const [wanted = "8000"] = process.argv.slice(2)

const bundler = await context({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["index.html", "style.css", "page/page.ts", "worker/worker.ts", "../ride.gpx"],
  entryNames: "[name]",
  loader: { ".html": "copy", ".gpx": "copy", ".png": "dataurl" },
  define: { TILES: JSON.stringify(process.env.TILES ?? "https://tile.openstreetmap.org/{z}/{x}/{y}.png") },
  outdir: "served",
  write: false,
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm"
})

const { port } = await bundler.serve({ host: "127.0.0.1", port: Number(wanted) })
console.log(`The viewer is at http://127.0.0.1:${port}/`)
