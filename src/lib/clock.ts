import {setTimeout} from 'node:timers/promises'

interface Clock {
  /** Milliseconds since some fixed moment. */
  now(): number
  sleep(milliseconds: number, signal?: AbortSignal): Promise<void>
}

const realClock: Clock = {
  now: () => performance.now(),
  sleep: (milliseconds, signal) => setTimeout(milliseconds, undefined, {signal}),
}

/**
 * The clock for retries and pacing. The tests put a faster clock under this symbol, which also reaches a copy of the
 * package that the Sanity CLI loads. Time-outs measure a real server, and so use real time.
 */
export const clock: Clock = Reflect.get(globalThis, Symbol.for('sanity-replatform.clock')) ?? realClock
