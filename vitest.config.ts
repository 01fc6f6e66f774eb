import {defineConfig} from 'vitest/config'
import {BaseSequencer, type TestSpecification} from 'vitest/node'

const shared = {
  // Tests import the built package by its name, as users do; Node loads it, not Vite.
  server: {deps: {external: [/\/dist\//]}},
  globalSetup: ['test/rigs/run-folder.ts'],
  setupFiles: ['test/rigs/setup.ts'],
  // Retries and pacing pass this many times as fast. `useRealClock` opts out.
  env: {TEST_CLOCK_SPEED: '20'},
  // Loading the package and Sanity takes a second or two, which a worker then pays once, not for each file.
  isolate: false,
  hookTimeout: 600_000,
  testTimeout: 600_000,
}

/** In the order in which they start. The first two wait for the Studio's installation, and WordPress fills that time. */
const LONG_FILES = [
  'e2e/own-studios',
  'e2e/package',
  'e2e/wordpress',
  'e2e/studio',
  'cli/init',
  'pipeline/interruptions',
  'pipeline/histories',
  'cli/sanity-cli',
  'cli/memory',
  'cli/init-other-sources',
]

/** A long file that started last would run on alone. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files)
    const long = LONG_FILES.flatMap((name) => sorted.filter(({moduleId}) => moduleId.endsWith(`/${name}.test.ts`)))
    return [...long, ...sorted.filter((file) => !long.includes(file))]
  }
}

export default defineConfig({
  test: {
    // Many tests wait on a server or a browser, so two cores keep three workers busy.
    maxWorkers: 3,
    sequence: {sequencer: LongestFirst},
    projects: [
      {test: {...shared, name: 'main', include: ['test/**/*.test.ts'], exclude: ['test/e2e/**']}},
      {test: {...shared, name: 'e2e', include: ['test/e2e/**/*.test.ts']}},
    ],
  },
})
