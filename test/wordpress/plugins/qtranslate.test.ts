import {describe, expect, test} from 'vitest'
import {importSite, objectsOf, textOf} from '../../support/imports.ts'
import {importRest, restPost} from '../../support/rest-site.ts'

const versionsIn = (documents) =>
  objectsOf(documents, 'post')
    .map(({_id, language, title, content}) => [_id, language, title, textOf(content)])
    .sort()
const both = [
  ['post-1', 'en', 'Harbour', 'Calm water.'],
  ['post-1-de', 'de', 'Hafen', 'Ruhiges Wasser.'],
]
const inBrackets = (en, de) => `[:en]${en}[:de]${de}[:]`

test.each([
  ['brackets', inBrackets],
  ['brackets that are never closed', (en, de) => `[:en]${en}[:de]${de}`],
  ['comments', (en, de) => `<!--:en-->${en}<!--:--><!--:de-->${de}<!--:-->`],
  ['braces', (en, de) => `{:en}${en}{:}{:de}${de}{:}`],
])('languages in %s become linked documents', async (_, write) => {
  const {documents} = await importSite({
    items: [{id: 1, title: write('Harbour', 'Hafen'), content: write('Calm water.', 'Ruhiges Wasser.')}],
  })
  expect(versionsIn(documents)).toEqual(both)
  expect(objectsOf(documents, 'translation.metadata')).toMatchObject([
    {translations: [{value: {_ref: 'post-1-de'}}, {value: {_ref: 'post-1'}}]},
  ])
})

test('text outside the tags is in every language, and a draft’s languages are all drafts', async () => {
  const {documents} = await importSite({
    items: [{id: 1, status: 'draft', title: 'Oslo', content: `1962: ${inBrackets('built', 'gebaut')}`}],
  })
  expect(versionsIn(documents)).toEqual([
    ['drafts.post-1', 'en', 'Oslo', '1962: built'],
    ['drafts.post-1-de', 'de', 'Oslo', '1962: gebaut'],
  ])
})

test('a term keeps its first language, and the run names the others', async () => {
  const {documents, codes, report} = await importSite({
    terms: [{id: 2, taxonomy: 'category', slug: 'racing', name: inBrackets('Racing', 'Regatten')}],
    items: [{id: 1, terms: [['category', 'racing']]}],
  })
  expect([documents['category-2'].name, codes]).toEqual(['Racing', ['languages-left-out']])
  expect(JSON.stringify(report)).toContain('Regatten')
})

test('`transform` gets every language of a term’s meta', async () => {
  const banner = {text: inBrackets('Go', 'Los')}
  const given = {}
  const category = (document, item) => {
    given[item.id] = item.meta
    return document
  }
  const site = {terms: [{id: 2, taxonomy: 'category', slug: 'racing', meta: {banner}}]}
  const {documents} = await importSite(site, {meta: 'banner', transform: {category}})
  expect([given[2], documents['category-2'].meta]).toEqual([{banner}, {banner: {text: 'Go'}}])
})

test('a comment keeps its first language, and is compared with all that it said', async () => {
  const {documents, codes} = await importSite({
    items: [{id: 1, comments: [{id: 5, content: `${inBrackets('Nice', 'Schön')} [gallery]`}]}],
  })
  expect(textOf(documents['comment-5'].content)).toBe('Nice [gallery]')
  expect(codes).toEqual(['languages-left-out', 'content-lost'])
})

test.each([
  ['its own title', 'Port', 'publish', 'Port', []],
  ['no title', '', 'publish', 'Harbour', ['languages-left-out']],
  ['no title and a draft as its target', '', 'draft', undefined, ['menu-target-hidden']],
])('a menu item with %s warns only of the text that it shows', async (_, title, status, shown, expected) => {
  const meta = {_menu_item_type: 'post_type', _menu_item_object_id: 1}
  const {documents, codes} = await importSite({
    terms: [{id: 3, taxonomy: 'nav_menu', slug: 'main'}],
    items: [
      {id: 1, status, title: inBrackets('Harbour', 'Hafen')},
      {id: 9, type: 'nav_menu_item', title, terms: [['nav_menu', 'main']], meta},
    ],
  })
  expect([documents['menu-3'].items[0].title, codes]).toEqual([shown, expected])
})

test.each([
  'Write params[:id] or params[:to].',
  'Write params[:id] in Ruby, and rows[:] in Python.',
  'a[:id], a[:to], b[:]',
])('code is no language: %s', async (content) => {
  const {documents} = await importSite({items: [{id: 1, content: `<pre>${content}</pre>`}]})
  expect(objectsOf(documents, 'post')).toMatchObject([{content: [{code: content}]}])
  expect(documents['post-1']).not.toHaveProperty('language')
})

describe('over REST', () => {
  test('credentials give every language', async () => {
    const post = restPost(1, {
      title: {raw: inBrackets('Harbour', 'Hafen'), rendered: 'Harbour'},
      content: {raw: inBrackets('Calm water.', 'Ruhiges Wasser.'), rendered: '<p>Calm water.</p>'},
    })
    expect(versionsIn((await importRest({capabilities: {edit_others_posts: true}, posts: [post]})).documents)).toEqual(
      both,
    )
  })

  test('tags that reach a visitor are never run together', async () => {
    const post = restPost(1, {
      title: {rendered: inBrackets('Harbour', 'Hafen')},
      content: {rendered: `<p>${inBrackets('Calm water.', 'Ruhiges Wasser.')}</p>`},
    })
    expect(versionsIn((await importRest({posts: [post]})).documents)).toEqual(both)
  })

  test('a visitor who gets one language is told so', async () => {
    const {summary} = await importRest({head: '<meta name="generator" content="qTranslate-XT 3.15.2" />'})
    expect(summary.warnings).toMatchObject([{code: 'plugin-unread', name: 'qTranslate'}])
  })
})

test('`transform` gets a term’s meta with all its languages', async () => {
  const label = inBrackets('Harbour', 'Hafen')
  const terms = [{id: 9, taxonomy: 'category', slug: 'harbour', meta: {sign: {label}}}]
  const transform = {category: (category, {meta}) => ({...category, given: meta.sign})}
  const {documents} = await importSite({terms, items: [{id: 1}]}, {meta: 'sign', transform})
  expect(documents['category-9']).toMatchObject({meta: {sign: {label: 'Harbour'}}, given: {label}})
})
