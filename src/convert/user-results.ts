import {asList, asText} from '../lib/values.ts'
import {ALL_OBJECTS, BLOCK_OBJECTS} from '../model/blocks/index.ts'
import {isSpan, isTextBlock, isTyped, type TypedObject, typedList} from '../model/portable-text.ts'
import type {Context} from './context.ts'
import {addMark, asBlock, asFlow, BUILT_IN, blockObjectOf, type Flow, toBlocks} from './flow.ts'

/** Brings what a user's rule or handler returned, in any of block-tools' forms, into a flow. */
export function adoptResult(result: unknown, context: Context): Flow {
  return typedList([result].flat(2)).flatMap((item): Flow => {
    const object = blockObjectOf(item)
    if (object) return isTextBlock(object) ? adoptResult(object, context) : [asBlock(adoptFields(object, context))]
    if (isSpan(item)) return [{...item, marks: asList(item.marks).map(asText)}]
    if (item._type === '__decorator') return addMark(adoptResult(item.children, context), asText(item.name))
    if (item._type === '__annotation' && isTyped(item.markDef)) {
      return addMark(adoptResult(item.children, context), context.annotate(adoptFields(item.markDef, context)))
    }
    if (item._type === 'block') {
      const {children, _type, ...properties} = item
      return asFlow(toBlocks(adoptResult(children, context), properties))
    }
    const adopted = adoptFields(item, context)
    return [standsAlone(item, context) ? asBlock(adopted) : adopted]
  })
}

function standsAlone(object: TypedObject, {blockObjects}: Context): boolean {
  if (BUILT_IN in object) return false
  if (blockObjects.has(object._type)) return true
  return BLOCK_OBJECTS.has(object._type) && !ALL_OBJECTS[object._type]?.hasCommonName
}

const FLOW_TYPES = new Set(['span', 'block', '__block', '__decorator', '__annotation', 'inlineImage'])

/** Fields that hold the result of `next` become Portable Text. */
function adoptFields(object: TypedObject, context: Context): TypedObject {
  const adopt = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || value instanceof Date) return value
    const items = [value].flat()
    if (items.some((item) => isTyped(item) && FLOW_TYPES.has(item._type))) {
      // In a list of finished blocks, a bare object is a block object.
      const isFinished = !items.some(isSpan) && items.some(isTextBlock)
      const flow = isFinished
        ? typedList(items).map((item) => (item._type.startsWith('__') ? item : asBlock(item)))
        : items
      return toBlocks(adoptResult(flow, context))
    }
    return Array.isArray(value) ? value.map(adopt) : fieldsOf(value)
  }
  const fieldsOf = (value: object): object =>
    Object.fromEntries(Object.entries(value).map(([name, field]) => [name, adopt(field)]))
  return {...object, ...fieldsOf(object)}
}
