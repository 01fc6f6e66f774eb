import {appendFileSync} from 'node:fs'
import {saved} from '../test/support/wxr.ts'
import {measureReplatform, printScaling} from './measure.ts'

const BATCH = 10_000

export default async function run(): Promise<void> {
  const rows = []
  for (const items of [50_000, 500_000]) {
    const path = saved('id,Boat name,Harbour,Length,Built,Afloat,Notes\n', 'boats.csv')
    const row = (id: number): string =>
      `${id},Boat ${id},Harbour ${id % 90},${(id % 400) / 10},2001-0${(id % 9) + 1}-15,${id % 2 === 0},"Clinker built, with ""tan"" sails"\n`
    for (let first = 0; first < items; first += BATCH)
      appendFileSync(path, Array.from({length: BATCH}, (_, index) => row(first + index)).join(''))
    rows.push({items, ...(await measureReplatform(['records', path, '--type=boat']))})
  }
  printScaling(rows)
}
