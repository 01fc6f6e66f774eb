import {convert} from 'sanity-replatform/convert'
import {expect, test} from 'vitest'
import {outline} from '../support/outline.ts'

test.each([
  ['- [x] done\n- [ ] open\n  1. deep', ['bullet1: ☑ done', 'bullet1: ☐ open', 'number2: deep']],
  ['A[^a] b.\n\n[^a]: The *note*.\n[^b]: Unused.', ['A[1](footnote The [note](em).) b.', '[^b]: Unused.']],
  ['| a | b |\n|-|-|\n| `c` | ![i](i.png) |', ['table headerRows=1 a | b / [c](code) | image i.png alt=i']],
  ['```js title="a.js"\n  x < 1\n```', ['code code=  x < 1 language=js filename=a.js']],
  [
    '[![i](i.png)](/x) main.py www.x.example.',
    ['image i.png alt=i href=/x', 'main.py [www.x.example](http://www.x.example).'],
  ],
  ['<details><summary>Q</summary>\n\n**A**\n\n</details>', ['details summary=<Q> content=<[A](strong)>']],
  ['+++\ntitle = "T"\n+++\nText', ['Text']],
  ['---\nNot front matter\n\n---', ['separator', 'Not front matter', 'separator']],
])('%j', (markdown, expected) => {
  expect(outline(convert(markdown, {from: 'markdown'}).blocks)).toEqual(expected)
})
