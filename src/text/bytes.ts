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
