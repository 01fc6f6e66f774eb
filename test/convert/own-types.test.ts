import {convert} from 'sanity-replatform/convert'
import {toHtml, toMarkdown} from 'sanity-replatform/render'
import {expect, test} from 'vitest'
import {outline} from '../support/outline.ts'

const NOTE = '<div class="alert alert-warning"><p class="alert-title">Ice</p><p>Walk <b>slowly</b>.</p></div>'
const schemaWith = (block, ...members) => ({type: 'array', of: [{type: 'block', ...block}, ...members]})
const object = (name, ...fields) => ({name, type: 'object', fields})
const fitted = (html, schema) => outline(convert(html, {schema}).blocks)

test.each([
  ['none', [], ['[Ice](strong)', 'Walk [slowly](strong).']],
  [
    'one without text',
    [object('callout', {name: 'icon', type: 'string'})],
    ['[Ice](strong)', 'Walk [slowly](strong).'],
  ],
  [
    'one with other fields',
    [
      object(
        'callout',
        {name: 'kind', type: 'string', options: {list: ['info', 'warning']}},
        {name: 'text', type: 'text'},
      ),
    ],
    ['callout kind=warning text=Ice\nWalk slowly.'],
  ],
  [
    'one with other tones',
    [
      object(
        'callout',
        {name: 'tone', type: 'string', options: {list: ['calm']}},
        {name: 'title', type: 'string'},
        {name: 'body', ...schemaWith({})},
      ),
    ],
    ['callout title=Ice body=<Walk [slowly](strong).>'],
  ],
])('a callout fits a schema whose own callout is %s', (_, members, expected) => {
  expect(fitted(NOTE, schemaWith({}, ...members))).toEqual(expected)
})

test('a link’s settings go into the schema’s own field or are reported, and never become text', () => {
  const link = object('link', {name: 'href', type: 'url'}, {name: 'blank', type: 'boolean'})
  const schema = schemaWith({marks: {annotations: [link]}})
  const {blocks, warnings} = convert('<h2 id="a"><a href="/b" target="_blank" rel="nofollow">Go</a></h2>', {schema})
  expect(blocks).toMatchObject([{children: [{text: 'Go'}], markDefs: [{href: '/b', blank: true}]}])
  expect(warnings.map(({name}) => name).sort()).toEqual(['anchor', 'link.rel'])
})

test('a formula keeps its source where the schema has no latex', () => {
  const html = '<p>So <math data-latex="x^2"></math> holds.</p><math display="block" data-latex="y_1"></math>'
  expect(fitted(html, schemaWith({}))).toEqual(['So $x^2$ holds.', '[y_1](code)'])
})

test('a rule’s own inline callout stays inline, and the renderers ask for its component', () => {
  const rules = [
    {deserialize: (node) => (node.nodeName === 'MARK' ? {_type: 'callout', text: node.textContent} : undefined)},
  ]
  const {blocks} = convert('<p>A <mark>hint</mark> here</p>', {rules})
  expect(outline(blocks)).toEqual(['A {callout text=hint} here'])
  const missing = []
  for (const render of [toHtml, toMarkdown]) render(blocks, {onMissingComponent: (_, {type}) => missing.push(type)})
  expect(missing).toEqual(['callout', 'callout'])
})

test('both renderers count a list on from its stated number', () => {
  const {blocks} = convert('<ol start="4"><li>Row</li><li>Rest</li></ol>')
  expect([toHtml(blocks), toMarkdown(blocks)]).toEqual([
    '<ol><li value="4">Row</li><li>Rest</li></ol>',
    '4. Row\n5. Rest',
  ])
})

test('a handler’s own columns, table and details keep values that are no blocks', () => {
  const own = [
    {_type: 'columns', columns: [{content: 'Left'}]},
    {_type: 'table', rows: [{cells: [{value: 'A1'}]}]},
    {_type: 'details', content: ['One', 'Two']},
  ]
  expect(convert('[own]', {from: 'wordpress', shortcodes: {own: () => own}}).blocks).toMatchObject(own)
})
