import fc from 'fast-check'
import {convert} from 'sanity-replatform/convert'
import {toHtml, toMarkdown} from 'sanity-replatform/render'
import {expect, test} from 'vitest'
import {schemaTypes} from '../../src/model/index.ts'
import {bodies, wordsIn} from '../support/bodies.ts'
import {objectsOf} from '../support/imports.ts'
import {validationErrors} from '../support/validation.ts'

const holds = (check, numRuns = 150) => fc.assert(fc.property(bodies, check), {seed: 7, numRuns})
const wordsOf = (blocks) => wordsIn(JSON.stringify(blocks))
const TEXT_ONLY = {
  type: 'array',
  of: [{type: 'block', styles: [], lists: [], marks: {decorators: [], annotations: []}}],
}

test.each(['html', 'wordpress'])('from %s, every word arrives once and in order', (from) => {
  holds((html) => void expect(wordsOf(convert(html, {from}).blocks)).toEqual(wordsIn(html)))
})

test('the same holds with a schema that has nothing but text', () => {
  holds((html) => {
    const {blocks} = convert(html, {schema: TEXT_ONLY})
    expect(wordsOf(blocks)).toEqual(wordsIn(html))
    expect(blocks.filter(({_type, style, listItem}) => _type !== 'block' || style !== 'normal' || listItem)).toEqual([])
  })
})

test('and through Markdown', () => {
  holds(
    (html) =>
      void expect(wordsOf(convert(toMarkdown(convert(html).blocks), {from: 'markdown'}).blocks)).toEqual(wordsIn(html)),
  )
})

test('keys are unique and stable, and marks and definitions match', () => {
  holds((html) => {
    const {blocks} = convert(html)
    const keys = JSON.stringify(blocks).match(/"_key":"\w+"/g) ?? []
    expect(new Set(keys).size).toBe(keys.length)
    expect(convert(html).blocks).toEqual(blocks)
    for (const {children, markDefs} of objectsOf(blocks, 'block')) {
      const used = children
        .flatMap(({marks}) => marks ?? [])
        .filter((mark) => !/^(strong|em|code|underline|strike-through|sub|sup)$/.test(mark))
      expect(new Set(used)).toEqual(new Set(markDefs.map(({_key}) => _key)))
    }
  })
})

test('converting the rendered output gives the same blocks', () => {
  holds((html) => {
    const {blocks} = convert(html)
    expect(convert(toHtml(blocks)).blocks).toEqual(blocks)
  }, 300)
})

test('the output is valid for the schema', async () => {
  const posts = fc
    .sample(bodies, {seed: 7, numRuns: 25})
    .map((html, index) => ({_id: `post-${index}`, _type: 'post', content: convert(html).blocks}))
  expect(await validationErrors(posts, schemaTypes)).toEqual([])
  expect(
    await validationErrors([{_id: 'a', _type: 'post', content: [{_type: 'code', _key: 'a', odd: 1}]}], schemaTypes),
  ).not.toEqual([])
})

test('no text makes a converter throw', () => {
  const pieces = fc.constantFrom(
    '[',
    ']',
    '[/',
    'gallery',
    'et_pb_row',
    'code',
    '<!-- wp:',
    '-->',
    '<!-- /wp:',
    'block {"ref":1} /',
    '<table>',
    '<td>',
    '<pre>',
    '<a href=#a id=a>',
    '<li class=footnote id=a>',
    '[^a]',
    ': ',
    '\n',
    '{',
    '"',
    'constructor',
    '<',
    '>',
  )
  const texts = fc.array(pieces, {maxLength: 30}).map((parts) => parts.join(''))
  fc.assert(
    fc.property(texts, fc.constantFrom('html', 'wordpress', 'markdown'), (text, from) =>
      Array.isArray(convert(text, {from}).blocks),
    ),
    {seed: 7, numRuns: 600},
  )
})

/** Any rule of the user's brings in jsdom. */
const ON_JSDOM = {rules: [{deserialize: () => undefined}]}

test('the light tree and jsdom give the same blocks and warnings', () => {
  const pieces = fc.constantFrom(
    ...'p b a li ul ol table tr td caption pre code blockquote cite figure figcaption details summary noscript svg select form template textarea body html h2 o:p'
      .split(' ')
      .flatMap((name) => [`<${name}>`, `</${name}>`]),
    '<a href="#fn1">1</a>',
    '<li class="footnote" id="fn1">',
    '<pre class="wp-block-verse">',
    '<a href="/a" title="&lt;&quot;">',
    '<img src="/a.png" alt="A">',
    '<img>',
    '<iframe src="https://b.example/"></iframe>',
    '<script>run()</script>',
    '<!-- note -->',
    '<br>',
    'word ',
    '&nbsp;',
    '\n  ',
  )
  const soup = fc.array(pieces, {maxLength: 25}).map((parts) => parts.join(''))
  fc.assert(
    fc.property(fc.oneof(bodies, soup), fc.constantFrom('html', 'wordpress', 'markdown'), (text, from) => {
      expect(convert(text, {from, ...ON_JSDOM})).toEqual(convert(text, {from}))
    }),
    {seed: 7, numRuns: 1000},
  )
})

test('in any settings, prose under a name for content arrives once, and styling never does', () => {
  const prefix = fc.constantFrom('', 'card_', 'box-item_', 'promo_')
  const content = fc.record({prefix, name: fc.constantFrom('title', 'description', 'subtitle', 'text', 'button_text')})
  const styling = fc.record({
    prefix: fc.constantFrom('title_', 'text_', 'button_', 'image_', ''),
    setting: fc.constantFrom(
      ['color', '#a1b2c3'],
      ['font_family', 'Open Sans'],
      ['padding', '4px 0px'],
      ['align', 'center'],
      ['icon', 'fa fa-star'],
      ['animation', 'Fade In'],
      ['size', '24'],
    ),
  })
  const forms = {
    shortcode: (settings) =>
      `[x_tile ${Object.entries(settings)
        .map(([key, value]) => `${key}="${value}"`)
        .join(' ')}]`,
    packed: (settings) => `[x_tiles items="${encodeURIComponent(JSON.stringify([settings]))}"]`,
    block: (settings) => `<!-- wp:x/tile ${JSON.stringify(settings)} /-->`,
    widget: (settings) => JSON.stringify([{elType: 'widget', widgetType: 'x-tile', settings}]),
  }
  const inputs = [
    fc.array(content, {minLength: 1, maxLength: 5}),
    fc.array(styling, {maxLength: 6}),
    fc.constantFrom(...Object.values(forms)),
  ]
  fc.assert(
    fc.property(...inputs, (contents, stylings, write) => {
      const prose = Object.fromEntries(
        contents.map(({prefix, name}, index) => [prefix + name, `Phrase number ${index}`]),
      )
      const looks = Object.fromEntries(stylings.map(({prefix, setting: [name, value]}) => [prefix + name, value]))
      const {blocks} = convert(write({...looks, ...prose}), {from: 'wordpress'})
      const texts = [...objectsOf(blocks, 'span'), ...objectsOf(blocks, 'button')].map(({text}) => text)
      expect(texts.sort()).toEqual(Object.values(prose).sort())
    }),
    {seed: 7, numRuns: 400},
  )
})

test('no settings make the reader throw', () => {
  const key = fc.constantFrom(
    'title',
    'image',
    'link',
    'items',
    'url',
    'id',
    'css',
    '$$type',
    'value',
    '__proto__',
    'layout_1_text',
  )
  const text = fc.constantFrom(
    '',
    '%5B%7B',
    '%5B%7B%22title%22%3A1%7D%5D',
    'url:|',
    '|||',
    'W3si',
    '[x_a][/x_a]',
    '12,',
    'http://',
    '<p',
  )
  const {value} = fc.letrec((tie) => ({
    value: fc.oneof(
      {maxDepth: 3},
      text,
      fc.jsonValue({maxDepth: 0}),
      fc.array(tie('value'), {maxLength: 3}),
      fc.dictionary(key, tie('value')),
    ),
  }))
  fc.assert(
    fc.property(
      fc.dictionary(key, value),
      fc.constantFrom('x-tabs', 'button', 'x-table', 'image'),
      (settings, widgetType) =>
        Array.isArray(convert(JSON.stringify([{elType: 'widget', widgetType, settings}]), {from: 'wordpress'}).blocks),
    ),
    {seed: 7, numRuns: 600},
  )
})
