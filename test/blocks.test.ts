import {readdirSync, readFileSync} from 'node:fs'
import {createElement} from 'react'
import {renderToStaticMarkup} from 'react-dom/server'
import {toHtml, toMarkdown} from 'sanity-replatform/render'
import {describe, expect, test, vi} from 'vitest'
import {Content} from '../frontend/content.tsx'
import {ALL_OBJECTS} from '../src/model/blocks/index.ts'

test('every file in src/model/blocks is in the table', () => {
  const files = readdirSync('src/model/blocks').filter((file) => file !== 'index.ts')
  const types = files.map((file) => file.replace('.ts', '').replace(/-(.)/g, (_, letter) => letter.toUpperCase()))
  expect(Object.keys(ALL_OBJECTS).sort()).toEqual(types.sort())
})

describe.each(Object.entries(ALL_OBJECTS))('%s', (_type, {schema}) => {
  // An editor can insert a block and leave all its fields empty.
  const value = [{_type, _key: 'a'}]

  test('is listed under its own name, and is in the generated types', () => {
    expect(schema.name).toBe(_type)
    expect(readFileSync('sanity.types.ts', 'utf8').includes(`_type: "${_type}"`), 'Run npm run typegen').toBe(true)
  })

  test.each([toHtml, toMarkdown])('has a rendering in %o', (render) => {
    const onMissingComponent = vi.fn()
    expect(render(value, {onMissingComponent})).not.toContain('undefined')
    expect(onMissingComponent).not.toHaveBeenCalled()
  })

  test('has a component in frontend/content.tsx', () => {
    const unknownType = vi.fn(() => null)
    renderToStaticMarkup(createElement(Content, {value, projectId: 'p', dataset: 'd', components: {unknownType}}))
    expect(unknownType).not.toHaveBeenCalled()
  })
})
