import {isSpan, isTextBlock, type TextBlock, type TypedObject} from '../common/portable-text.ts'
import {visitObjects} from '../common/values.ts'
import type {Context} from './context.ts'
import {isBlank} from './flow.ts'

/** A link around a picture and a space leaves the space behind, as a link that nobody can see. */
function unlinkLoneBlanks({children}: TextBlock, context: Context): void {
  const reachesText = (index: number, step: number, mark: string): boolean => {
    const child = children[index]
    return isSpan(child) && child.marks.includes(mark) && (!isBlank(child) || reachesText(index + step, step, mark))
  }
  children.forEach((child, index) => {
    if (!isSpan(child) || !isBlank(child)) return
    child.marks = child.marks.filter(
      (mark) =>
        context.annotations.get(mark)?._type !== 'link' || reachesText(index, -1, mark) || reachesText(index, 1, mark),
    )
  })
}

/** Gives each text block the definitions of the annotations that its spans carry. */
export function attachAnnotations(blocks: TypedObject[], context: Context): TypedObject[] {
  visitObjects(blocks, (block) => {
    if (!isTextBlock(block)) return
    unlinkLoneBlanks(block, context)
    const marks = new Set(block.children.flatMap((child) => (isSpan(child) ? child.marks : [])))
    const attached = [...marks].flatMap((key) => {
      const definition = context.annotations.get(key)
      const isNew = definition && !block.markDefs.some(({_key}) => _key === key)
      return isNew ? [{...definition, _key: key}] : []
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
