import {visitObjects} from '../../lib/values.ts'
import type {TextBlock, TypedObject} from '../../model/portable-text.ts'
import {countItems, isSpan, isTextBlock, span, typedList} from '../../model/portable-text.ts'
import type {Context, ElementRule, Tag} from '../context.ts'
import {attribute, children, closest, find, type HtmlElement, named, styleOf, textOf} from '../dom.ts'
import {type Flow, standAlone, toBlocks} from '../flow.ts'
import {decorate} from './text.ts'

const isList = named('ul', 'ol', 'menu', 'dir')

const SHOWN = Symbol('the number that the item showed')

interface Item {
  listItem: string
  level: number
  [SHOWN]?: number
}

const integerIn = (text: string): number | undefined => (/^-?\d{1,9}$/.test(text) ? Number(text) : undefined)

/** Portable Text has no second paragraph in a list item, so paragraphs that follow each other become lines. */
function asItems(flow: Flow, item: Item, context: Context): Flow {
  const blocks: TypedObject[] = []
  let open: TextBlock | undefined
  let isNumbered = false
  for (const block of toBlocks(flow)) {
    // Text after an image or code in a step is not another step.
    if (!isTextBlock(block) || block.listItem || (isNumbered && !open)) {
      blocks.push(block)
      open = undefined
    } else if (open) {
      open.children.push(span('\n'))
      for (const child of block.children) open.children.push(child)
      for (const definition of block.markDefs) open.markDefs.push(definition)
    } else {
      open = Object.assign(block, item)
      blocks.push(open)
      isNumbered = item.listItem === 'number'
      context.hasNumberedList ||= isNumbered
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
  const number = integerIn(textOf(marker).replace(/[.)]$/, ''))
  marker?.remove()
  const item = {listItem: isNumbered ? 'number' : 'bullet', level: Number(level), [SHOWN]: number}
  return asItems(decorate(context.flow(tag.element), tag, context), item, context)
}

/** Gives each item of a numbered list the number that it shows. */
function numberItems(list: HtmlElement): void {
  const items = children(list).filter(named('li'))
  const step = list.hasAttribute('reversed') ? -1 : 1
  let number = integerIn(attribute(list, 'start')) ?? (step < 0 ? items.length : 1)
  for (const item of items) {
    number = integerIn(attribute(item, 'value')) ?? number
    // An item of another level belongs to another count.
    if (!item.hasAttribute('aria-level') || list.hasAttribute('start')) item.setAttribute('value', String(number))
    if (!item.hasAttribute('aria-level') || item.hasAttribute('value')) number += step
  }
}

export const listRule: ElementRule = (tag, context) => {
  const {element, name} = tag
  if (name === 'p') return wordListItem(tag, context)
  if (name === 'li') {
    const stated = Number(attribute(element, 'data-aria-level') || attribute(element, 'aria-level'))
    const level = Number.isInteger(stated) && stated > 0 ? stated : Math.max(1, context.listLevel)
    const listItem = closest(element, isList)?.localName === 'ol' ? 'number' : 'bullet'
    const number = integerIn(attribute(element, 'value'))
    return asItems(decorate(context.flow(element), tag, context), {listItem, level, [SHOWN]: number}, context)
  }
  if (!isList(element)) return undefined
  if (name === 'ol') numberItems(element)
  context.listLevel++
  const blocks = toBlocks(context.flow(element))
  context.listLevel--
  return standAlone(blocks)
}

/** Portable Text counts from 1, and again after any other block. An item that showed another number states it. */
export function keepListNumbers(body: TypedObject[], context: Context): void {
  if (!context.hasNumberedList) return
  const numberOf = (item: TextBlock & Partial<Item>, next: number): number => {
    const number = item[SHOWN] ?? next
    const text = item.children.find(isSpan)
    if (number === next || !text) return next
    text.marks = [...text.marks, context.annotate({_type: 'listStart', number})]
    return number
  }
  visitObjects([{body}, [...context.annotations.values()]], (object) => {
    if (object._type === 'block' || object._type === 'span') return
    for (const field of Object.values(object)) if (Array.isArray(field)) countItems(typedList(field), numberOf)
  })
}
