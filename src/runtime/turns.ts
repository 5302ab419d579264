/**
 * Effect 3 yields by microtask, which lets no timer, socket or click in. Long work gives the event loop a real turn.
 */

/** The milliseconds of work between two turns. */
const TURN_AFTER = 20

// It is taken now, so that a test which fakes the timers later does not wait for ever.
const immediately: ((callback: () => void) => unknown) | undefined = globalThis.setImmediate

/** Calls back after a turn. Browsers slow `setTimeout` down, above all in a tab that is hidden, and not a message. */
export const afterTurn = (callback: () => void): void => {
  if (immediately !== undefined) {
    immediately(callback)
    return
  }
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => {
    port1.close()
    callback()
  }
  port2.postMessage(undefined)
}

/** Makes the function that tells one run when a turn is due. */
export const turnTimer = (): (() => boolean) => {
  let start: number | undefined
  return () => {
    const isDue = performance.now() - (start ??= performance.now()) >= TURN_AFTER
    // The next stretch starts after the turn, however long others take in it.
    if (isDue) start = undefined
    return isDue
  }
}
