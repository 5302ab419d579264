import { afterEach } from "vitest"

// A long run of synchronous tests would keep the worker from answering the runner, which then gives up on it.
afterEach(() => new Promise((resolve) => setTimeout(resolve)))
