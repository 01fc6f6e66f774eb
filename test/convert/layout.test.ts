import {convert} from 'sanity-replatform/convert'
import {expect, test} from 'vitest'
import {convertInDialect} from '../../src/convert/convert.ts'
import {writeFlatBody} from '../../src/convert/layout.ts'
import {outline} from '../support/outline.ts'

/** A group as `(…)`, a row as `[… | …]`, and a block as its text or its type. */
function sketch(layout) {
  const parts = layout.map((node) => {
    if (node._type === '__group') return `(${sketch(node.content)})`
    if (node._type === '__row') return `[${node.columns.map(({content}) => sketch(content)).join(' | ')}]`
    return node.children?.map(({text}) => text).join('') ?? node._type
  })
  return parts.join(' ')
}

function layoutAtTheWriter(input, options) {
  const layouts = []
  const write = (layout) => {
    layouts.push(sketch(layout))
    return writeFlatBody(layout)
  }
  expect(convertInDialect(input, options, {}, write)).toEqual({...convert(input, options), isForMembers: false})
  return layouts.join()
}

const block = (name, html, attributes = {}) =>
  `<!-- wp:${name} ${JSON.stringify(attributes)} -->${html}<!-- /wp:${name} -->`
const wrapper = (name, html, attributes = {}) => block(name, `<div class="wp-block-${name}">${html}</div>`, attributes)
const paragraph = (text) => block('paragraph', `<p>${text}</p>`)
const heading = (title) => ({elType: 'widget', widgetType: 'heading', settings: {title}})
const holder = (elType, elements, settings = {}) => ({elType, settings, elements})
const photo = 'https://club.example/harbour.jpg'
const button = (text) => `<a class="button" href="/${text}">${text}</a>`

const CASES = [
  [
    'plain HTML',
    'html',
    `<main><section style="background: url(${photo})"><h1>Sail</h1></section>
     <section><h2>Boats</h2><div><div class="column">Gull</div><div class="column">Tern</div></div></section></main>`,
    '((image Sail) (Boats ([Gull | Tern])))',
  ],
  [
    'buttons of two sections, which the flat body joins',
    'html',
    `<section>${button('Book')}</section><section>${button('Join')}</section>`,
    '(buttons) (buttons)',
  ],
  ['HTML within Markdown', 'markdown', '# Sail\n\n<div>\n\nGull\n\nTern\n\n</div>', 'Sail (Gull Tern)'],
  [
    'core blocks',
    'wordpress',
    wrapper('group', paragraph('Sail'), {style: {background: {backgroundImage: {url: photo}}}}) +
      wrapper('columns', wrapper('column', paragraph('Gull')) + wrapper('column', paragraph('Tern'))) +
      paragraph('End'),
    '(image (Sail)) ([Gull | Tern]) End',
  ],
  [
    'a library’s blocks',
    'wordpress',
    '<!-- wp:acme/hero {"title":"Sail","text":"With us"} /--><!-- wp:acme/card {"title":"Gull","text":"A dinghy"} /-->',
    '(Sail (With us)) (Gull (A dinghy))',
  ],
  [
    'a builder’s shortcodes',
    'wordpress',
    `[et_pb_section background_image="${photo}"]Sail[/et_pb_section]` +
      '[vc_row][vc_column]Gull[/vc_column][vc_column][x_card title="Tern" text="A ketch"][/vc_column][/vc_row]',
    '(image (Sail)) ([(Gull) | (Tern (A ketch))])',
  ],
  [
    'a theme’s shortcodes, each in a paragraph',
    'wordpress',
    `[x_hero title="Sail" image="${photo}"]\n\n[x_promo title="Join" button_text="Now" button_url="/join"]`,
    '(image Sail) (Join buttons)',
  ],
  [
    'Elementor',
    'wordpress',
    JSON.stringify([
      holder('container', [heading('Sail')], {background_image: {url: photo}}),
      holder('section', [holder('column', [heading('Gull')]), holder('column', [heading('Tern')])]),
    ]),
    '(image (Sail)) ([(Gull) | (Tern)])',
  ],
]

test.each(CASES)('the layout reaches the writer: %s', (_, from, input, expected) => {
  expect(layoutAtTheWriter(input, {from})).toBe(expected)
  expect(layoutAtTheWriter(input, {from, rules: [{deserialize: () => undefined}]})).toBe(expected)
})

test.each(CASES)('a rule sees no group and no marker: %s', (_, from, input) => {
  const seen = []
  const deserialize = (node, next) => {
    const flow = node.nodeType === 1 ? next(node.childNodes) : undefined
    seen.push(node.outerHTML ?? node.nodeValue, flow)
    return flow
  }
  convert(input, {from, rules: [{deserialize}]})
  expect(JSON.stringify(seen)).not.toMatch(/__group|__row|replatform-(start|end)/)
})

test('a shortcode around blocks shows no marker to its handler, nor in its source', () => {
  const card = '<!-- wp:acme/card {"title":"Gull"} /-->'
  const shortcodes = {box: ({content}, next, block) => block({_type: 'box', source: content, content: next()})}
  const input = `${paragraph('[box]')}${card}${paragraph('[/box] [x_form]')}${card}${paragraph('[/x_form]')}`
  const json = JSON.stringify(convert(input, {from: 'wordpress', shortcodes}).blocks)
  expect(json.match(/<h3>Gull/g)).toHaveLength(2)
  expect(json).not.toContain('replatform')
})

test('a shortcode within a comment stays hidden', () => {
  const {blocks} = convert('Shown<!-- [x_card title="Old offer" text="It is over"] -->', {from: 'wordpress'})
  expect(outline(blocks)).toEqual(['Shown'])
})

test('a widget’s handler gets the markup of its children without markers', () => {
  const blocks = {'elementor/box': ({content}, _, block) => block({_type: 'box', content})}
  const input = JSON.stringify([{elType: 'widget', widgetType: 'box', settings: {}, elements: [heading('Gull')]}])
  expect(convert(input, {from: 'wordpress', blocks}).blocks[0].content).toBe('<div><h2>Gull</h2><div></div></div>')
})

test.each(['<iframe>%</iframe>', '<xmp>%</xmp>', '<form><!-- % --></form>'])(
  'the edges of a builder’s element leave no trace in %s',
  (around) => {
    const {blocks} = convert(around.replace('%', '[x_card title="Harbour"]'), {from: 'wordpress'})
    expect(JSON.stringify(blocks)).toContain('Harbour')
    expect(JSON.stringify(blocks)).not.toContain('replatform')
  },
)
