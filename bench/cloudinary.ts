import {writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'
import {resource, SECRET, startCloudinary} from '../test/rigs/cloudinary.ts'
import {runReplatform} from '../test/rigs/commands.ts'
import {temporaryFolder} from '../test/rigs/folders.ts'
import {timed} from './measure.ts'

const ASSETS = 12_000

export default async function run(): Promise<void> {
  const ids = Array.from({length: ASSETS}, (_, index) => `boats/${index}`)
  const cloudinary = await startCloudinary(
    ids.map((id, index) => resource(id, index % 20 ? {} : {version: 200})),
    {delay: 300},
  )
  const out = temporaryFolder()
  const documents = ids.map((id, index) => ({
    _id: `page-${index}`,
    _type: 'page',
    image: {_type: 'cloudinary.asset', ...resource(id)},
  }))
  writeFileSync(join(out, 'data.ndjson'), documents.map((document) => `${JSON.stringify(document)}\n`).join(''))

  const seconds = await timed(() =>
    runReplatform(['cloudinary', 'sync', '--out', out], {env: {CLOUDINARY_URL: cloudinary.url}}),
  )
  const searches = cloudinary.searches.splice(0)
  // The baseline makes the same searches and nothing else.
  const baseline = await timed(async () => {
    for (const body of searches) {
      const request = {
        method: 'POST',
        headers: {authorization: `Basic ${btoa(`1234:${SECRET}`)}`},
        body: JSON.stringify(body),
      }
      await (await fetch(`http://${cloudinary.host}/v1_1/club/resources/search`, request)).json()
      await sleep(200)
    }
    return {status: 0, output: ''}
  })
  cloudinary.close()
  console.table([
    {
      assets: ASSETS,
      searches: searches.length,
      seconds,
      'baseline seconds': baseline,
      ratio: +(seconds / baseline).toFixed(2),
    },
  ])
}
