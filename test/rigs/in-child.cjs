// Preloaded into the tests' child processes.
require('./fast-clock.cjs')

// Each Sanity command leaves this process behind. Telemetry is off, so it would load for half a second and do nothing.
if (process.argv[1]?.endsWith('flushTelemetry.worker.js')) process.exit()
