/** An open file in the Origin Private File System, in plain promises. */
import { checkWritable, createExclusively, fileAt, locked } from "./handles.js"

/** The browser keeps writes in a copy until their stream is closed, so closing it is what `commit` does. */
export class OpenFile {
  position = 0
  private writable: FileSystemWritableFileStream | undefined
  private snapshot: Blob | undefined

  constructor(
    readonly path: string,
    private readonly handle: FileSystemFileHandle,
    private readonly flag: string
  ) {}

  async contents(): Promise<File> {
    await this.commit()
    return locked(this.path, async () => (await fileAt(this.path)).getFile())
  }

  /** The next bytes, or `undefined` at the end. They are all of one version, whatever others write meanwhile. */
  async read(size: number): Promise<Uint8Array | undefined> {
    await this.commit()
    // A `File` is no snapshot: once the file is replaced, it fails or shows the new bytes. A `Blob` is, and may be on
    // disk.
    this.snapshot ??= await locked(this.path, async () =>
      new Response((await (await fileAt(this.path)).getFile()).stream()).blob()
    )
    const part = this.snapshot.slice(this.position, this.position + size)
    this.position += part.size
    return part.size === 0 ? undefined : new Uint8Array(await part.arrayBuffer())
  }

  async readInto(buffer: Uint8Array): Promise<number> {
    const bytes = (await this.read(buffer.length)) ?? []
    buffer.set(bytes)
    return bytes.length
  }

  async write(buffer: Uint8Array): Promise<number> {
    const position = this.flag.startsWith("a") ? (await this.contents()).size : this.position
    await (await this.output()).write({ type: "write", position, data: new Uint8Array(buffer) })
    this.position = position + buffer.length
    return buffer.length
  }

  async truncate(length: number): Promise<void> {
    await (await this.output()).truncate(length)
    this.position = Math.min(this.position, length)
  }

  async commit(): Promise<void> {
    const { writable } = this
    this.writable = undefined
    if (writable !== undefined) await locked(this.path, () => writable.close())
  }

  private async output(): Promise<FileSystemWritableFileStream> {
    if (this.flag === "r") throw new DOMException("it is open only for reading", "NotAllowedError")
    this.snapshot = undefined
    return (this.writable ??= await this.handle.createWritable({ keepExistingData: true }))
  }
}

/** Opens a file with the flags of Node's `open`. */
export const openFile = async (path: string, flag: string): Promise<OpenFile> => {
  if (flag !== "r") checkWritable()
  const create = (): Promise<FileSystemFileHandle> => fileAt(path, !flag.startsWith("r"))
  const file = new OpenFile(
    path,
    await (flag.includes("x") ? createExclusively(path, create) : locked(path, create)),
    flag
  )
  if (flag.startsWith("w")) await file.truncate(0)
  return file
}
