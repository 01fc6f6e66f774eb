import {convert} from 'sanity-replatform/convert'
import {expect, test} from 'vitest'
import {runNode} from '../rigs/commands.ts'
import {outline} from '../support/outline.ts'

const rule = (name, make) => ({
  deserialize: (node, next, block) => (node.nodeName === name ? make(node, next, block) : undefined),
})

test('rules come before the built-in ones, and make blocks, inline objects and annotations with rich text inside', () => {
  const rules = [
    rule('ASIDE', (node, next, block) =>
      block({_type: 'callout', _key: String(Math.random()), body: next(node.childNodes)}),
    ),
    rule('KBD', (node) => ({_type: 'key', name: node.textContent})),
    rule('ABBR', (node, next) => ({
      _type: '__annotation',
      markDef: {_type: 'term', _key: String(Math.random())},
      children: next(node.childNodes),
    })),
    rule('MARK', (node, next) => ({_type: '__decorator', name: 'highlight', children: next(node.childNodes)})),
    rule('H1', (node, next) => ({_type: 'block', style: 'h2', markDefs: [], children: next(node.childNodes)})),
  ]
  const html =
    '<h1>T</h1><aside>Hit <kbd>Esc</kbd> <a href=/x><abbr>now</abbr></a><img src=i.png><p><mark>!</mark></p></aside>'
  const {blocks} = convert(html, {rules})
  expect(outline(blocks)).toEqual([
    'h2: T',
    'callout body=<Hit {key name=Esc} [now](term /x); image i.png; [!](highlight)>',
  ])
  expect(convert(html, {rules}).blocks).toEqual(blocks)
})

test('handlers get attributes and content, and replace the built-in conversion', () => {
  const options = {
    from: 'wordpress',
    shortcodes: {
      price: ({attributes}) => ({_type: 'price', amount: Number(attributes.amount)}),
      note: (_, next, block) => block({_type: 'note', content: next()}),
      tip: ({attributes}, next) => ({
        _type: '__annotation',
        markDef: {_type: 'tip', content: next(attributes[0])},
        children: next(),
      }),
      gallery: () => '<h2>No pictures</h2>',
    },
    blocks: {'acme/box': ({attributes}, next, block) => block({_type: 'box', tone: attributes.tone, content: next()})},
  }
  const input =
    'Only [price amount=5] [tip "Soon"]today[/tip]\n\n[note]\na\n\n<b>b</b> [price amount=1]\n[/note]\n\n[gallery]<!-- wp:acme/box {"tone":"red"} --><!-- wp:paragraph --><p>In</p><!-- /wp:paragraph --><!-- /wp:acme/box -->'
  const {blocks, warnings} = convert(input, options)
  expect(outline(blocks)).toEqual([
    'Only {price amount=5} [today](tip Soon)',
    'note content=<a; [b](strong) {price amount=1}>',
    'h2: No pictures',
    'box tone=red content=<In>',
  ])
  expect(warnings).toEqual([])
})

test('keyGenerator and the whitespace modes pass through', () => {
  let count = 0
  expect(convert('a', {keyGenerator: () => `mine${count++}`}).blocks).toMatchObject([
    {_key: 'mine0', children: [{_key: 'mine1'}]},
  ])
  const lines = (whitespaceMode) => outline(convert('<p>a</p><p></p><p>&nbsp;</p><p>b</p>', {whitespaceMode}).blocks)
  expect(['remove', 'normalize', 'preserve'].map(lines)).toEqual([
    ['a', 'b'],
    ['a', '', 'b'],
    ['a', '', '', 'b'],
  ])
})

const text = {
  type: 'block',
  styles: ['normal', 'h2', 'h4'].map((value) => ({value, title: value})),
  lists: [{value: 'bullet', title: 'B'}],
  marks: {decorators: [{value: 'strong', title: 'S'}]},
}
const body = (...of) => ({name: 'body', type: 'array', of})

test.each([
  ['<h5>a</h5><h1>b</h1><ol><li><u>c</u></ol>', body(text), ['h4: a', 'h2: b', 'bullet1: c']],
  ['<table><caption>C</caption><tr><td>a<td><a href=/x>b</a><tr><td>c</table>', body(text), ['a | [b](/x)', 'c', 'C']],
  [
    '<figure><img src=i.png alt=I><figcaption>C</figcaption></figure><pre>x</pre>',
    body(text),
    ['[I](i.png)', 'C', 'x'],
  ],
  [
    '<figure><img src=i.png><figcaption><a href=/x>C</a></figcaption></figure>',
    body(text, {type: 'image', fields: [{name: 'caption', type: 'string'}]}),
    ['image i.png caption=C (/x)'],
  ],
  [
    '<figure class=gallery><img src=a.png><figure><img src=b.png><figcaption>B</figcaption></figure></figure>',
    body(text, {type: 'image'}),
    ['image a.png', 'image b.png', 'B'],
  ],
  [
    '<p>A<a href=#n1>1</a></p><ol class=footnotes><li id=n1>Note</ol>',
    [{name: 'post', type: 'document', fields: [{name: 'content', type: 'body'}]}, body(text)],
    ['A1', 'Note'],
  ],
  ['<a href=/x>a</a>', body({type: 'block', marks: {annotations: []}}), ['a (/x)']],
])('with a schema, %s degrades with a warning', (html, schema, expected) => {
  const {blocks, warnings} = convert(html, {schema})
  expect([outline(blocks), warnings[0]?.code]).toEqual([expected, 'not-in-schema'])
})

test('a table fits the type of @sanity/table', () => {
  expect(convert('<table><td><b>a</b><td>b</table>', {schema: body(text, {type: 'table'})}).blocks).toMatchObject([
    {_type: 'table', rows: [{_type: 'tableRow', cells: ['a', 'b']}]},
  ])
})

test('the converter loads neither sanity nor React', async () => {
  const hook = `export const resolve = (name, context, next) => { if (/^(react|sanity)(\\\\/|$)/.test(name)) throw new Error(name); return next(name, context) }`
  const script = `(await import('node:module')).register('data:text/javascript,' + encodeURIComponent(\`${hook}\`))
    console.log((await import('sanity-replatform/convert')).convert('a').blocks.length, await import('react').catch(() => 'refused'))`
  expect((await runNode(['--input-type=module', '-e', script])).output.trim()).toBe('1 refused')
})
