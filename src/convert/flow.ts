import {isSpan, isTextBlock, isTyped, paragraph, type TextBlock, type TypedObject} from '../model/portable-text.ts'
import {append, isColumn, isGroup, type Layout, writeFlatBody} from './layout.ts'

/** What rules return: spans, inline objects, text blocks and wrapped block objects, in reading order. */
export type Flow = TypedObject[]

/** Marks the formulas and callouts of the built-in rules, since a user's own type may have the same name. */
export const BUILT_IN = Symbol('built in')

/** Wraps a block object as block-tools does, which tells it from an inline object. */
export function asBlock(object: TypedObject): {_type: string; block: TypedObject} {
  return {_type: '__block', block: object}
}

export function blockObjectOf(item: TypedObject): TypedObject | undefined {
  return item._type === '__block' && isTyped(item.block) ? item.block : undefined
}

/** The block or group that an item stands for. Undefined for inline content. */
function blockOf(item: TypedObject): TypedObject | undefined {
  return isTextBlock(item) || isGroup(item) || isColumn(item) ? item : blockObjectOf(item)
}

export function asFlow(blocks: TypedObject[]): Flow {
  return blocks.map((block) => (isTextBlock(block) ? block : asBlock(block)))
}

/** Calls `visit` on each span and inline object, also inside text blocks. */
export function eachInline(flow: Flow, visit: (inline: TypedObject) => void): void {
  for (const item of flow) {
    if (isTextBlock(item)) eachInline(item.children, visit)
    else if (item._type !== '__block') visit(item)
  }
}

export function addMark(flow: Flow, mark: string): Flow {
  eachInline(flow, (inline) => {
    if (isSpan(inline) && !inline.marks.includes(mark)) inline.marks = [...inline.marks, mark]
  })
  return flow
}

export function isBlank(inline: TypedObject): boolean {
  return isSpan(inline) && !/[^\s\u200b]/.test(inline.text)
}

function trimEnd(inlines: TypedObject[], characters: string): void {
  for (let last = inlines.at(-1); isSpan(last); last = inlines.at(-1)) {
    let end = last.text.length
    while (end > 0 && characters.includes(last.text.charAt(end - 1))) end--
    last.text = last.text.slice(0, end)
    if (end > 0) return
    inlines.pop()
  }
}

/** Whitespace as a browser shows it: one space between words, none around a line break or at the ends. */
function collapseWhitespace(run: TypedObject[]): TypedObject[] {
  const inlines: TypedObject[] = []
  for (const item of run) {
    if (!isSpan(item)) {
      inlines.push(item)
      continue
    }
    const previous = inlines.at(-1)
    if (!previous) item.text = item.text.replace(/^[ \n\u00a0]+/, '')
    else if (item.text.startsWith('\n')) trimEnd(inlines, ' ')
    else if (isSpan(previous) && item.text.startsWith(' ') && ' \n'.includes(previous.text.slice(-1)))
      item.text = item.text.slice(1)
    if (item.text) inlines.push(item)
  }
  trimEnd(inlines, ' \n\u00a0')
  return inlines
}

const isIcon = (inline: TypedObject): boolean => inline._type === 'inlineImage'
const isText = (inline: TypedObject): boolean => !isIcon(inline) && !isBlank(inline)

function appendRun(layout: Layout, run: TypedObject[], properties?: Partial<TextBlock>): void {
  if (run.some(isText)) {
    layout.push(Object.assign(paragraph(collapseWhitespace(run)), properties))
    return
  }
  // An icon with no sentence around it is an image like any other.
  for (const inline of run) if (isIcon(inline)) layout.push({...inline, _type: 'image'})
}

/** Makes each run of inline content a text block with `properties`, and trims its spans in place. Blocks stay. */
export function toLayout(flow: Flow, properties?: Partial<TextBlock>): Layout {
  const layout: Layout = []
  let run: TypedObject[] = []
  for (const item of flow) {
    const block = blockOf(item)
    if (!block) {
      run.push(item)
      continue
    }
    appendRun(layout, run, properties)
    run = []
    if (block._type !== '__boundary') append(layout, block)
  }
  appendRun(layout, run, properties)
  return layout
}

export function toBlocks(flow: Flow, properties?: Partial<TextBlock>): TypedObject[] {
  return writeFlatBody(toLayout(flow, properties))
}

/** Separates `blocks` from the text around them, even when there are none. */
export function standAlone(blocks: TypedObject[]): Flow {
  return blocks.length ? asFlow(blocks) : [asBlock({_type: '__boundary'})]
}

/** Inline content and columns join their neighbours, from which a group would cut them off. */
export function isSelfContained(item: TypedObject): boolean {
  const block = blockOf(item)
  return block !== undefined && !isColumn(block)
}

export function asGroup(content: Layout, _type: '__group' | '__column' = '__group'): Flow {
  if (!content.length) return standAlone([])
  const [only] = content
  // A wrapper around one wrapper marks no further edge.
  return _type === '__group' && content.length === 1 && only && isGroup(only) ? [only] : [{_type, content}]
}

/** For the rules that change or inspect the blocks inside their element, and for users' rules and handlers. */
export function withoutGroups(flow: Flow): Flow {
  if (!flow.some((item) => isGroup(item) || isColumn(item))) return flow
  return flow.flatMap((item) => {
    if (isGroup(item)) return asFlow(writeFlatBody(item.content))
    return isColumn(item) ? asBlock({...item, content: writeFlatBody(item.content)}) : item
  })
}
