import {isSpan, isTextBlock, type TextBlock, type TypedObject} from '../common/portable-text.ts'
import {visitObjects} from '../common/values.ts'
import type {Context} from './context.ts'

/** Gives each text block the definitions of the annotations that its spans carry. */
export function attachAnnotations(blocks: TypedObject[], context: Context): TypedObject[] {
  visitObjects(blocks, (block) => {
    if (!isTextBlock(block)) return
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
