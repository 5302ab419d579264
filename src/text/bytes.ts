export const NO_BYTES: Uint8Array = new Uint8Array(0)

/** The two arrays as one. It is `second` itself if `first` is empty. */
export const concat = (first: Uint8Array, second: Uint8Array): Uint8Array => {
  if (first.length === 0) return second
  const both = new Uint8Array(first.length + second.length)
  both.set(first)
  both.set(second, first.length)
  return both
}

/** The most input that is worked on between two turns of the Effect runtime. */
export const PIECE_LENGTH: number = 64 * 1024

/** What is read from a file, or written to one, at once. Each call to the system is a turn of the runtime, and they add up. */
export const BLOCK_LENGTH: number = 8 * PIECE_LENGTH

/** Gathers chunks, whose buffers their source may use again, into one array. */
export class ByteList {
  length = 0
  private buffer = NO_BYTES

  add(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length + bytes.length, 2 * this.buffer.length))
      larger.set(this.buffer)
      this.buffer = larger
    }
    this.buffer.set(bytes, this.length)
    this.length += bytes.length
  }

  /** Forgets the first bytes. */
  drop(count: number): void {
    if (count > 0) this.buffer.copyWithin(0, count, this.length)
    this.length -= count
  }

  get all(): Uint8Array {
    return this.buffer.subarray(0, this.length)
  }
}
