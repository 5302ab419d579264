/** The files of a KMZ that its main file may link to. Nothing outside it can be reached, and no file twice. */
import * as Option from "effect/Option"
import type { ZipEntry } from "../../text/zip.js"

const decoded = Option.liftThrowable(decodeURIComponent)

/** The path that a link in this file leads to, or `undefined` if it leaves the archive. */
const resolve = (from: string, href: string): string | undefined => {
  if (/^([a-z][\w+.-]*:|[/\\])/i.test(href)) return undefined
  const path = from.split("/").slice(0, -1)
  for (const step of href.split(/[/\\]/)) {
    if (step === ".." && path.pop() === undefined) return undefined
    if (step !== ".." && step !== "." && step !== "") path.push(step)
  }
  return path.join("/")
}

const MAX_LINK_LENGTH = 1000

export class Archive {
  private readonly others = new Map<string, ZipEntry>()
  private readonly linked = new Map<string, ZipEntry>()
  /** The name of the file that is being read. */
  private current = ""

  fill(main: ZipEntry, files: ReadonlyArray<ZipEntry>): void {
    this.current = main.name
    this.linked.set(main.name, main)
    for (const file of files) if (file !== main) this.others.set(file.name.normalize(), file)
  }

  /** Notes a link of the file that is being read, and tells whether it leads to KML in the archive. */
  follow(href: string): boolean {
    if (href.length > MAX_LINK_LENGTH) return false
    return [href, ...Option.toArray(decoded(href))].some((spelling) => {
      const path = resolve(this.current, spelling)?.normalize() ?? ""
      const file = /\.kml$/i.test(path) ? this.others.get(path) : undefined
      if (file?.gzip() !== undefined && this.others.delete(path)) this.linked.set(path, file)
      return this.linked.has(path)
    })
  }

  /** The contents of the files that links lead to, as gzip, also of those that are found on the way. */
  *linkedFiles(): Generator<Iterable<Uint8Array>> {
    const main = this.current
    for (const [name, file] of this.linked) {
      this.current = name
      if (name !== main) yield file.gzip() ?? []
    }
  }

  /** The names of the files that no link has led to. */
  get unread(): Iterable<string> {
    return this.others.keys()
  }
}
