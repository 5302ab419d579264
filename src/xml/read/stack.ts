/** A stack that keeps its room. With plain arrays, the calls of `push` for every tag showed in profiles. */
export class Stack<A> {
  length = 0
  private readonly items: Array<A> = []

  get top(): A | undefined {
    return this.length === 0 ? undefined : this.items[this.length - 1]
  }

  at(index: number): A | undefined {
    return this.items[index]
  }

  push(item: A): void {
    this.items[this.length++] = item
  }

  /** A copy of the items from this index up. */
  from(index: number): Array<A> {
    return this.items.slice(index, this.length)
  }
}
