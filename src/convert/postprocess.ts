import {visitObjects} from '../lib/values.ts'
import {isSpan, isTextBlock, type Span, type TextBlock, type TypedObject} from '../model/portable-text.ts'
import type {Context} from './context.ts'
import {isBlank} from './flow.ts'

const isMarked = (child: TypedObject): child is Span => isSpan(child) && child.marks.length > 0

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
export function attachAnnotations(blocks: TypedObject[], context: Context): void {
  if (!context.annotations.size) return
  visitObjects(blocks, (block) => {
    if (!isTextBlock(block) || !block.children.some(isMarked)) return
    const marked = block.children.filter(isMarked)
    if (marked.some(isBlank)) unlinkLoneBlanks(block, context)
    const present = new Set(block.markDefs.map(({_key}) => _key))
    // A user's rule may give several blocks the same list.
    block.markDefs = [...block.markDefs]
    for (const {marks} of marked)
      for (const key of marks) {
        const definition = context.annotations.get(key)
        if (definition && !present.has(key)) block.markDefs.push({...definition, _key: key})
        present.add(key)
      }
  })
}

/** The `normalize` whitespace mode: one empty paragraph stands for each run of them. */
export function collapseEmptyParagraphs(blocks: TypedObject[]): TypedObject[] {
  const isEmpty = (block: unknown): boolean => isTextBlock(block) && !block.children.length
  return blocks.filter((block, index) => !(isEmpty(block) && isEmpty(blocks[index - 1])))
}
