import iconv from 'iconv-lite'
import {expect, test} from 'vitest'
import {png} from '../rigs/pictures.ts'
import {importFiles} from '../support/files.ts'
import {objectsOf} from '../support/imports.ts'

const page = (body) => `---\ntitle: Knots\n---\n\n${body}\n`

test.each([
  [
    "import A from './a'\nexport const n = 3\n\n{/* private */}\n\nTie {n} in {frontMatter.title}{' '}now.",
    ['Tie 3 in Knots now.'],
  ],
  [
    '<Aside type="caution" title="Wet">\n      Rope **first**.\n\n      - a\n        - b\n</Aside>',
    ['callout tone=warning title=Wet content=<Rope [first](strong).; bullet1: a; bullet2: b>'],
  ],
  [
    '<Tabs>\n  <TabItem label="Sail">\n    ```js\n    if (a) {\n      b\n    }\n    ```\n  </TabItem>\n</Tabs>',
    ['details summary=<Sail> content=<code code=if (a) {\n  b\n} language=js>'],
  ],
  [
    '<Card title="Bowline" href="https://x.example/" description="A loop." />',
    ['h3: [Bowline](https://x.example/)', 'A loop.'],
  ],
  // "lifestyle" holds no "style", and "alternative" no "alt".
  [
    '<Card href="https://x.example/" title="Bowline" lifestyle="For a life afloat" alternative="Or tie a hitch" style="Bold and very wide" />',
    ['h3: [Bowline](https://x.example/)', 'For a life afloat', 'Or tie a hitch'],
  ],
  [
    "<Cards items={[{title: 'One', link: 'https://x.example/1'}]}>\n  Pick\n</Cards>",
    ['Pick', 'h3: [One](https://x.example/1)'],
  ],
  [
    'See <Link to="https://x.example/">the *list*</Link>.<br>On <https://y.example/>',
    ['See [the ](https://x.example/)[list](em https://x.example/).\nOn [https://y.example/](https://y.example/)'],
  ],
  ['<YouTube id="abcdefghijk" />', ['embed https://www.youtube.com/watch?v=abcdefghijk']],
  ['<div className="a" style={{color: "red"}}>\n  Text\n</div>', ['Text']],
  [
    ':::tip\n> Quoted\n:::\n\n$$\n\\frac{a}{b} <c\n$$\n\n## Fees {#cost}\n\n<!-- gone -->\n\n1 <2',
    ['callout tone=tip content=<blockquote: Quoted>', 'latex body=\\frac{a}{b} <c', 'h2: [Fees](anchor cost)', '1 <2'],
  ],
])('%j', async (mdx, expected) => {
  const {body, codes} = await importFiles({'a.mdx': page(mdx)})
  expect([body('a.mdx'), codes]).toEqual([expected, []])
})

test('an imported picture is uploaded, and exported metadata is front matter', async () => {
  const {at} = await importFiles({
    'app/quay/page.mdx':
      "import quay from './quay.png'\nexport const metadata = {title: 'Quay', date: '2024-03-04'}\n\n<Image src={quay} alt=\"The quay\" />",
    'app/quay/quay.png': png(),
  })
  expect(at('app/quay/page.mdx')).toMatchObject({
    title: 'Quay',
    slug: {current: 'quay'},
    date: '2024-03-04T12:00:00Z',
    content: [{alt: 'The quay', _sanityAsset: expect.stringMatching(/^image@file:/)}],
  })
})

test('nothing is run, and what would have to be is kept and reported', async () => {
  const {body, codes} = await importFiles({
    'a.mdx': page('export const a = (globalThis.ran = 1)\n\n{(globalThis.ran = 2)}\n\n<Chart of={3} />'),
  })
  expect(body('a.mdx')).toEqual([
    'html html={(globalThis.ran = 2)} name=expression purpose=other',
    'html html=<Chart of={3} /> name=Chart purpose=other',
  ])
  expect([globalThis.ran, codes.sort()]).toEqual([undefined, ['mdx-expression', 'unknown-component']])
})

test('a handler takes a component or a shortcode by name, with its literal props', async () => {
  const Tide = ({attributes}, next, block) => block({_type: 'tide', ...attributes, content: next()})
  const {at} = await importFiles(
    {
      'a.mdx': page('<Tide port="Kiel" days={[1, 2]} live onClick={() => 1}>\n  **High**\n</Tide>'),
      'b.md': page('{{< Tide port="Oslo" />}}'),
    },
    {blocks: {Tide}},
  )
  const [{_key, content, ...tide}] = at('a.mdx').content
  expect(tide).toEqual({_type: 'tide', port: 'Kiel', days: [1, 2], live: true})
  expect(objectsOf(content, 'span')).toMatchObject([{text: 'High', marks: ['strong']}])
  expect(at('b.md').content).toMatchObject([{_type: 'tide', port: 'Oslo'}])
})

test('a file that is no MDX fails by its line, and the others arrive', async () => {
  const {report, published} = await importFiles({
    'a.mdx': page('Text\n\nimport {a from'),
    'b.md': "import A from './a'\n\nText",
  })
  expect(report.documents.find(({outcome}) => outcome === 'failed')).toMatchObject({
    id: 'a.mdx',
    reason: expect.stringContaining('line 7'),
  })
  expect(published).toEqual(['b.md'])
})

test('other encodings and line ends give the same document', async () => {
  const text = page(
    '<Note>\n  Мы вышли в море рано утром, когда ветер был ещё слабым, и вернулись только вечером.\n</Note>',
  )
  const {at} = await importFiles({
    'a.mdx': text,
    'b.mdx': `\ufeff${text.replaceAll('\n', '\r\n')}`,
    'c.mdx': iconv.encode(text, 'utf-16le', {addBOM: true}),
    'd.mdx': iconv.encode(text, 'windows-1251'),
  })
  for (const name of ['b', 'c', 'd']) expect(at(`${name}.mdx`).content).toEqual(at('a.mdx').content)
})

test('an imported file is shown in its place, also when it imports itself', async () => {
  const {body} = await importFiles({
    'a.mdx': page("import Rule from './parts/_rule.mdx'\n\n<Rule />\n\nEnd"),
    'parts/_rule.mdx': "import Again from './_rule.mdx'\n\nWear a **vest**.\n\n<Again />",
  })
  expect(body('a.mdx')).toEqual(['Wear a [vest](strong).', 'html html=<Again /> name=Again purpose=other', 'End'])
})
