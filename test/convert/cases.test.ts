import {readdirSync, readFileSync} from 'node:fs'
import {join, parse} from 'node:path'
import {convert} from 'sanity-replatform/convert'
import {toHtml, toMarkdown} from 'sanity-replatform/render'
import {expect, test} from 'vitest'
import {schemaTypes} from '../../src/model/index.ts'
import {findLoss} from '../../src/pipeline/report/loss.ts'
import {outline} from '../support/outline.ts'
import {validationErrors} from '../support/validation.ts'

// A case is an input in `cases`, beside its outline and warnings in NAME.expected. `vitest -u` writes a new one.

const FOLDER = join(import.meta.dirname, 'cases')
const FORMATS = {'.html': 'html', '.wp': 'wordpress', '.md': 'markdown'}
const lookups = {
  attachment: (id) => (id < 900 ? {url: `https://club.example/${id}.jpg`} : undefined),
  meta: (key) => ({berth: 'Berth 14', chart: 'https://club.example/chart.png', _code: '4471'})[key],
  featuredImage: () => ({url: 'https://club.example/featured.jpg'}),
  reusableBlock: (id) => readFileSync(join(FOLDER, `reusable-${id}.txt`), 'utf8'),
}

const cases = readdirSync(FOLDER)
  .filter((file) => parse(file).ext in FORMATS)
  .map((file) => {
    const {name, ext} = parse(file)
    const text = readFileSync(join(FOLDER, file), 'utf8')
    return {name, text, format: FORMATS[ext], ...convert(text, {from: FORMATS[ext], lookups})}
  })

test.each(cases)('$name', async ({name, text, format, blocks, warnings}) => {
  const leftOut = warnings.flatMap((warning) => warning.leftOut ?? [])
  const loss = findLoss({format, text}, blocks, leftOut)
  const lines = [
    ...outline(blocks),
    ...warnings.map(({code, name, detail}) => ['! warning', code, name, detail].filter(Boolean).join(' ')),
    ...(loss ? [`! lost ${JSON.stringify(loss)}`] : []),
  ]
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(join(FOLDER, `${name}.expected`))
})

test('every result is valid for the schema', async () => {
  const posts = cases.map(({name, blocks}) => ({_id: name, _type: 'post', content: blocks}))
  expect(await validationErrors(posts, schemaTypes)).toEqual([])
})

test('both renderers have a component for everything, and the HTML converts back', () => {
  const onMissingComponent = (message) => expect.unreachable(message)
  for (const {blocks} of cases) {
    toMarkdown(blocks, {onMissingComponent})
    const html = toHtml(blocks, {onMissingComponent})
    if (!JSON.stringify(blocks).includes('"html"')) expect(outline(convert(html).blocks)).toEqual(outline(blocks))
  }
})
