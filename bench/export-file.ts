import {appendFileSync, readFileSync} from 'node:fs'
import {saved, wxr} from '../test/support/wxr.ts'
import {body} from './bodies.ts'
import {measureReplatform, printScaling} from './measure.ts'

const BATCH = 500

/** `POSTS` sets the sizes, such as `1000,100000`. `BODIES` is as for the conversion benchmark. */
export default async function run(): Promise<void> {
  const bodies: {raw: string}[] | undefined = process.env.BODIES
    ? JSON.parse(readFileSync(process.env.BODIES, 'utf8'))
    : undefined
  const [head, tail] = wxr({}).split(/(?=<\/channel>)/)
  const rows = []
  for (const items of (process.env.POSTS ?? '1000,10000').split(',').map(Number)) {
    const path = saved(head)
    for (let first = 1; first <= items; first += BATCH) {
      const posts = Array.from({length: BATCH}, (_, index) => first + index).map((id) => ({
        id,
        content: bodies?.[id % bodies.length]?.raw ?? body(id),
        terms: [['category', 'news']],
      }))
      appendFileSync(path, wxr({items: posts}).slice(head.length, -tail.length))
    }
    appendFileSync(path, tail)
    rows.push({items, ...(await measureReplatform(['wordpress', path, '--no-assets']))})
  }
  printScaling(rows)
}
