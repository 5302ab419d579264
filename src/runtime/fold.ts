/** Plain synchronous state that takes in values one by one. */
export interface Fold<In, Out> {
  add(value: In): void
  result(): Out
}

/** Runs a fold over values in memory. */
export const runFold = <In, Out>(fold: Fold<In, Out>, values: Iterable<In>): Out => {
  for (const value of values) fold.add(value)
  return fold.result()
}
