import {visitObjects} from '../lib/values.ts'
import {isSpan, isTextBlock, type Span, type TextBlock, type TypedObject} from '../model/portable-text.ts'
import type {Context} from './context.ts'
import {isBlank} from './flow.ts'

/** A link around an image and a space leaves the space behind, as a link that nobody can see. */
function unlinkLoneBlanks({children}: TextBlock, context: Context): void {
  /** The blank spans of each open link. Undefined once the link has had text. */
  const open = new Map<string, Span[] | undefined>()
  const closeOthers = (marks: string[]): void => {
    for (const [mark, blanks] of open) {
      if (marks.includes(mark)) continue
      for (const blank of blanks ?? []) blank.marks = blank.marks.filter((other) => other !== mark)
      open.delete(mark)
    }
  }
  for (const child of children) {
    closeOthers(isSpan(child) ? child.marks : [])
    if (!isSpan(child)) continue
    for (const mark of child.marks) {
      if (context.annotations.get(mark)?._type !== 'link') continue
      if (!isBlank(child)) open.set(mark, undefined)
      else if (open.has(mark)) open.get(mark)?.push(child)
      else open.set(mark, [child])
    }
  }
  closeOthers([])
}

/** Gives each text block the definitions of the annotations that its spans carry. */
export function attachAnnotations(blocks: TypedObject[], context: Context): TypedObject[] {
  if (!context.annotations.size) return blocks
  visitObjects(blocks, (block) => {
    if (!isTextBlock(block) || !block.children.some((child) => isSpan(child) && child.marks.length)) return
    unlinkLoneBlanks(block, context)
    const marks = new Set(block.children.flatMap((child) => (isSpan(child) ? child.marks : [])))
    const present = new Set(block.markDefs.map(({_key}) => _key))
    const attached = [...marks].flatMap((key) => {
      const definition = context.annotations.get(key)
      return definition && !present.has(key) ? [{...definition, _key: key}] : []
    })
    block.markDefs = [...block.markDefs, ...attached]
  })
  return blocks
}

export function isEmptyParagraph(block: unknown): block is TextBlock {
  return isTextBlock(block) && block.children.length === 0
}

/** The `normalize` whitespace mode: one empty paragraph stands for each run of them. */
export function collapseEmptyParagraphs(blocks: TypedObject[]): TypedObject[] {
  return blocks.filter((block, index) => !(isEmptyParagraph(block) && isEmptyParagraph(blocks[index - 1])))
}
