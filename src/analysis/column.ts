/** A list of numbers that grows as they come. It takes 8 bytes for each, outside the heap. */
export class Column {
  /** It may be longer than the list, and is replaced when the list outgrows it. */
  values: Float64Array
  length = 0

  constructor(capacity = 256) {
    this.values = new Float64Array(Math.max(1, capacity))
  }

  push(value = NaN): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(this.length * 2)
      larger.set(this.values)
      this.values = larger
    }
    this.values[this.length++] = value
  }

  /** The numbers so far, without a copy. */
  view(): Float64Array {
    return this.values.subarray(0, this.length)
  }

  /** The numbers so far, in a buffer that holds nothing else. */
  result(): Float64Array {
    return this.length === this.values.length ? this.values : this.values.slice(0, this.length)
  }
}
