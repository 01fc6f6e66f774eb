import {
  isSpan,
  isTextBlock,
  isTyped,
  paragraph,
  type Span,
  type TextBlock,
  type TypedObject,
  typedList,
} from '../model/portable-text.ts'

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

const BLANK = ' \n\u00a0'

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
    const copy: Span = {...item}
    if (!previous) copy.text = copy.text.replace(/^[ \n\u00a0]+/, '')
    else if (copy.text.startsWith('\n')) trimEnd(inlines, ' ')
    else if (isSpan(previous) && copy.text.startsWith(' ') && ' \n'.includes(previous.text.slice(-1)))
      copy.text = copy.text.slice(1)
    if (copy.text) inlines.push(copy)
  }
  trimEnd(inlines, BLANK)
  return inlines
}

/** Columns and buttons are found one by one, and gathered here, where their neighbours are known. */
function gatherNeighbours(blocks: TypedObject[]): TypedObject[] {
  const gathered: TypedObject[] = []
  let columns: TypedObject[] = []
  const closeColumns = (): void => {
    if (columns.length > 1) gathered.push({_type: 'columns', columns})
    else for (const block of typedList(columns[0]?.content)) gathered.push(block)
    columns = []
  }
  for (const block of blocks) {
    if (block._type === '__column') {
      columns.push({...block, _type: 'column'})
      continue
    }
    if (columns.length) closeColumns()
    const previous = gathered.at(-1)
    if (block._type === 'buttons' && previous?._type === 'buttons' && Array.isArray(previous.buttons)) {
      for (const button of typedList(block.buttons)) previous.buttons.push(button)
    } else gathered.push(block)
  }
  closeColumns()
  return gathered
}

/** Turns each run of inline content into a text block with `properties`. Blocks among them stay as they are. */
export function toBlocks(flow: Flow, properties?: Partial<TextBlock>): TypedObject[] {
  const blocks: TypedObject[] = []
  let run: TypedObject[] = []
  const closeRun = (): void => {
    const visible = run.filter((inline) => !isBlank(inline))
    // An icon with no sentence around it is an image like any other.
    if (visible.every((inline) => inline._type === 'inlineImage')) {
      for (const image of visible) blocks.push({...image, _type: 'image'})
    } else blocks.push({...paragraph([]), ...properties, children: collapseWhitespace(run)})
    run = []
  }
  for (const item of flow) {
    const block = isTextBlock(item) ? item : blockObjectOf(item)
    if (!block) {
      run.push(item)
      continue
    }
    if (run.length) closeRun()
    if (block._type !== '__boundary') blocks.push(block)
  }
  closeRun()
  return gatherNeighbours(blocks)
}

/** Separates `blocks` from the text around them, even when there are none. */
export function standAlone(blocks: TypedObject[]): Flow {
  return blocks.length ? asFlow(blocks) : [asBlock({_type: '__boundary'})]
}
