import {isTextBlock, span, type TextBlock, type TypedObject} from '../../common/portable-text.ts'
import type {Context, ElementRule, Tag} from '../context.ts'
import {attribute, closest, find, named, styleOf, textOf} from '../dom.ts'
import {type Flow, standAlone, toBlocks} from '../flow.ts'
import {decorate} from './text.ts'

const isList = named('ul', 'ol', 'menu', 'dir')

/** Portable Text has no second paragraph in a list item, so paragraphs that follow each other become lines. */
function asItems(flow: Flow, listItem: string, level: number): Flow {
  const blocks: TypedObject[] = []
  let open: TextBlock | undefined
  for (const block of toBlocks(flow)) {
    if (!isTextBlock(block) || block.listItem) {
      blocks.push(block)
      open = undefined
    } else if (open) {
      open.children.push(span('\n'), ...block.children)
      open.markDefs = [...open.markDefs, ...block.markDefs]
    } else {
      open = {...block, listItem, level}
      blocks.push(open)
    }
  }
  return standAlone(blocks)
}

/** Word writes a list as paragraphs, each with its bullet or number as text. */
function wordListItem(tag: Tag, context: Context): Flow | undefined {
  const level = /level(\d+)/.exec(styleOf(tag.element, 'mso-list'))?.[1]
  if (!level) return undefined
  const marker = find(tag.element, (element) => /ignore/i.test(styleOf(element, 'mso-list')))
  const isNumbered = /^\(?(?:[\d.]+|[a-z]+[.)])/i.test(textOf(marker))
  marker?.remove()
  return asItems(decorate(context.flow(tag.element), tag, context), isNumbered ? 'number' : 'bullet', Number(level))
}

export const listRule: ElementRule = (tag, context) => {
  const {element, name} = tag
  if (name === 'p') return element.hasAttribute('style') ? wordListItem(tag, context) : undefined
  if (name === 'li') {
    const stated = Number(attribute(element, 'data-aria-level') || attribute(element, 'aria-level'))
    const level = Number.isInteger(stated) && stated > 0 ? stated : Math.max(1, context.listLevel)
    const kind = closest(element, isList)?.localName === 'ol' ? 'number' : 'bullet'
    return asItems(decorate(context.flow(element), tag, context), kind, level)
  }
  if (name !== 'ul' && name !== 'ol' && name !== 'menu' && name !== 'dir') return undefined

  // Word Online and Notion write each item as a list of its own, which goes on counting.
  const continues =
    element.previousElementSibling?.localName === 'ol' || find(element, (item) => item.hasAttribute('data-aria-level'))
  if (
    name === 'ol' &&
    !continues &&
    (element.hasAttribute('reversed') || Number(attribute(element, 'start') || 1) !== 1)
  ) {
    context.warn({
      code: 'list-numbering',
      message: 'A list that does not count up from 1 now does: Portable Text has no start number.',
      advice: 'Check that the numbers do not matter, or type them into the text.',
    })
  }
  context.listLevel++
  const blocks = toBlocks(context.flow(element))
  context.listLevel--
  return standAlone(blocks)
}
