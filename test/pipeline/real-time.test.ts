// The other tests run on a fast clock. These hold the waits themselves, as the server sees them.
import {defineRecordsImport, runMigration} from 'sanity-replatform'
import {beforeEach, expect, test} from 'vitest'
import {temporaryFolder} from '../rigs/folders.ts'
import {runInFolder, startLake} from '../support/imports.ts'
import {useRealClock} from '../support/real-clock.ts'
import {serve} from '../support/server.ts'

/** Milliseconds by which a timer may fire early. */
const SLACK = 10

beforeEach(useRealClock)

function expectWaits(arrivals: number[], waits: number[]): void {
  expect(arrivals).toHaveLength(waits.length + 1)
  for (const [index, wait] of waits.entries())
    expect(arrivals[index + 1] - arrivals[index]).toBeGreaterThan(wait - SLACK)
}

test.each([
  ['as long as its Retry-After says', [[429, {'retry-after': '1'}]], [1000]],
  ['twice as long after each failure', [[502], [502]], [250, 500]],
])('a source is left alone for %s', async (_, faults, waits) => {
  const arrivals = []
  const {origin} = await serve((_url, response) => {
    const fault = faults[arrivals.push(performance.now()) - 1]
    return fault ? void response.writeHead(...fault).end() : [{id: 1}]
  })
  const {summary} = await runInFolder(defineRecordsImport({source: origin, type: 'boat'}))
  expect(summary.outcomes).toEqual({created: 1})
  expectWaits(arrivals, waits)
})

test('Sanity is left alone for a second after a 429, and for less after a 503', async () => {
  const lake = await startLake()
  const arrivals = []
  const faults = [{status: 429}, {status: 503}]
  lake.intercept = ({kind}) => (kind === 'mutate' ? faults[arrivals.push(performance.now()) - 1] : undefined)
  const migration = defineRecordsImport({source: [{id: 1}], type: 'boat', report: temporaryFolder()})
  await runMigration(migration, {client: lake.client})
  expect(lake.get('boat-1')).toBeDefined()
  expectWaits(arrivals, [1000, 500])
})
