import {defineConfig} from 'vitest/config'
import {BaseSequencer, type TestSpecification} from 'vitest/node'

const shared = {
  // Tests import the built package by its name, as users do; Node loads it, not Vite.
  server: {deps: {external: [/\/dist\//]}},
  setupFiles: ['test/rigs/setup.ts'],
  // Retries and pacing pass this many times as fast. `useRealClock` opts out.
  env: {TEST_CLOCK_SPEED: '20'},
  hookTimeout: 600_000,
}

const TAKES_MINUTES = /\/(cli\/init|e2e\/(own-studios|studio|package|wordpress))\.test\.ts$/

/** A long file that started last would run on alone. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files)
    const isLong = ({moduleId}: TestSpecification): boolean => TAKES_MINUTES.test(moduleId)
    return [...sorted.filter(isLong), ...sorted.filter((file) => !isLong(file))]
  }
}

export default defineConfig({
  test: {
    // Many tests wait on a server or a retry, so two cores keep three workers busy.
    maxWorkers: 3,
    sequence: {sequencer: LongestFirst},
    projects: [
      {test: {...shared, name: 'main', include: ['test/**/*.test.ts'], exclude: ['test/e2e/**'], testTimeout: 180_000}},
      {test: {...shared, name: 'e2e', include: ['test/e2e/**/*.test.ts'], testTimeout: 600_000}},
    ],
  },
})
