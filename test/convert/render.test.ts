import {convert} from 'sanity-replatform/convert'
import {toHtml, toMarkdown} from 'sanity-replatform/render'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {outline} from '../support/outline.ts'

const paragraph = (text, definition = undefined) => ({
  _type: 'block',
  style: 'normal',
  markDefs: definition ? [{...definition, _key: 'm'}] : [],
  children: [{_type: 'span', text, marks: definition ? ['m'] : []}],
})

test.each([toHtml, toMarkdown])('%o keeps text as text and links no unsafe address', (render) => {
  const text = '<script>x</script> *a* [b](c) &amp; `d`'
  const unsafe = 'java\nscript:alert(1)'
  const blocks = [
    paragraph(text),
    paragraph('1. go', {_type: 'link', href: unsafe}),
    {_type: 'buttons', buttons: [{_type: 'button', text: 'b', href: unsafe}]},
    {_type: 'html', html: '<script>y</script>\n```'},
  ]
  const again = convert(render(blocks), {from: render === toHtml ? 'html' : 'markdown'})
  expect(outline(again.blocks).slice(0, 2)).toEqual([text, '1. go'])
  expect([again.blocks.at(-1).code, again.warnings]).toEqual(['<script>y</script>\n```', []])
  expect(render(blocks)).not.toContain('alert')
  expect(render(blocks.slice(-1), {allowHtml: true})).toBe('<script>y</script>\n```')
})

test.each([toHtml, toMarkdown])('%o takes components and reports a missing one', (render) => {
  const missing = []
  const blocks = [
    {_type: 'separator'},
    {_type: '<odd>'},
    {_type: 'image', asset: {_ref: 'image-abc-1x1-png'}},
    paragraph('a', {_type: 'internalLink', href: '/old#x', reference: {_ref: 'post-1'}}),
  ]
  const output = render(blocks, {
    components: {types: {separator: () => 'MINE'}},
    onMissingComponent: (_, {type}) => missing.push(type),
    projectId: 'p',
    dataset: 'd',
    documentUrl: (id) => `/new/${id}`,
  })
  expect(missing).toEqual(['<odd>'])
  for (const part of ['MINE', 'https://cdn.sanity.io/images/p/d/abc-1x1.png', '/new/post-1#x'])
    expect(output).toContain(part)
})

test('replatform convert reads standard input, and warns on standard error', async () => {
  const result = await runReplatform(['convert', '--from=wordpress', '--to=markdown'], {
    input: '<h2>Tides</h2>[my_box]<b>High</b> at 6[/my_box]',
  })
  expect(result).toMatchObject({
    status: 0,
    stdout: '## Tides\n\n**High** at 6\n',
    stderr: expect.stringContaining('[my_box]'),
  })
  expect((await runReplatform(['convert', '--from=json'], {input: JSON.stringify([paragraph('a')])})).stdout).toBe(
    '<p>a</p>\n',
  )
  expect(await runReplatform(['convert', '--to=pdf'], {input: ''})).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('json, html, markdown'),
  })
})
