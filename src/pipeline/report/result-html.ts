import {htmlWriter} from '../../convert/render/html.ts'
import {type RenderOptions, targetOf} from '../../convert/render/options.ts'
import {element, escapeHtml} from '../../lib/markup.ts'
import {shorten} from '../../lib/text.ts'
import {asList, asText, lookUp} from '../../lib/values.ts'
import {ALL_OBJECTS} from '../../model/blocks/index.ts'
import {
  isSpan,
  isTextBlock,
  statedNumber,
  type TextBlock,
  type TypedObject,
  typedList,
} from '../../model/portable-text.ts'

// `toHtml` builds a tree of each paragraph's marks, in quadratic time. The report only has to look right, so here each
// span has its own tags.

const TAGS = {strong: 'strong', em: 'em', code: 'code', underline: 'u', 'strike-through': 'del', sub: 'sub', sup: 'sup'}
const options: RenderOptions = {assetUrl: (id) => `/asset/${id}`, onMissingComponent() {}}
const write = htmlWriter(renderBlocks, options)
let footnotes: unknown[] = []

function renderObject(object: TypedObject, isInline: boolean): string {
  const html = lookUp(ALL_OBJECTS, object._type)?.html(object, write, isInline)
  return html || element('pre', {}, escapeHtml(shorten(JSON.stringify(object, null, 2), 2000)))
}

function withMark(html: string, mark: string, annotation: TypedObject | undefined): string {
  const tag = lookUp(TAGS, mark)
  if (tag) return `<${tag}>${html}</${tag}>`
  if (annotation?._type === 'footnote') {
    if (footnotes.at(-1) !== annotation.content) footnotes.push(annotation.content)
    return `<sup>${html}</sup>`
  }
  const href = annotation && targetOf(annotation, options)
  return href ? element('a', {href}, html) : html
}

function renderText({children, markDefs}: TextBlock): string {
  const annotations = asList(markDefs).length
    ? new Map(typedList(markDefs).map((mark) => [mark._key, mark]))
    : undefined
  let html = ''
  for (const child of children) {
    if (!isSpan(child)) {
      html += renderObject(child, true)
      continue
    }
    let text = escapeHtml(child.text).replaceAll('\n', '<br>')
    for (const mark of child.marks ?? []) text = withMark(text, mark, annotations?.get(mark))
    html += text
  }
  return html
}

function renderBlocks(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value)
  let html = ''
  const openLists: string[] = []
  for (const block of typedList(value)) {
    const list = block.listItem === 'number' ? 'ol' : 'ul'
    const level = block.listItem ? Math.min(Number(block.level) || 1, 20) : 0
    while (openLists.length > level || (level && openLists.length === level && openLists.at(-1) !== list))
      html += `</${openLists.pop()}>`
    for (; openLists.length < level; openLists.push(list)) html += `<${list}>`
    if (!isTextBlock(block)) html += renderObject(block, false)
    else if (level) html += element('li', {value: statedNumber(block)}, renderText(block))
    else html += element(/^(h[1-6]|blockquote)$/.test(asText(block.style)) ? block.style : 'p', {}, renderText(block))
  }
  while (openLists.length) html += `</${openLists.pop()}>`
  return html
}

/** Portable Text as the report shows it. A type of the user's own is shown as its JSON. */
export function resultHtml(blocks: unknown): string {
  footnotes = []
  const html = renderBlocks(blocks)
  let list = ''
  for (const footnote of footnotes) list += element('li', {}, renderBlocks(footnote))
  return list ? html + element('ol', {}, list) : html
}
