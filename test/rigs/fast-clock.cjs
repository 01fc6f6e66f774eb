// Loaded before the package, in the tests' processes and in their children. See src/lib/clock.ts.
const {setTimeout} = require('node:timers/promises')

const speed = () => Number(process.env.TEST_CLOCK_SPEED ?? 1)

globalThis[Symbol.for('sanity-replatform.clock')] = {
  now: () => performance.now() * speed(),
  sleep: (milliseconds, signal) => setTimeout(milliseconds / speed(), undefined, {signal}),
}
