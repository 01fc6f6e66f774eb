import {asProblem, Problem} from '../lib/errors.ts'
import {asList, asText, mapFields} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {ALL_OBJECTS, BLOCK_OBJECTS} from '../model/blocks/index.ts'
import {isSpan, isTextBlock, isTyped, type TypedObject, typedList} from '../model/portable-text.ts'
import type {Context} from './context.ts'
import {addMark, asBlock, asFlow, BUILT_IN, blockObjectOf, eachInline, type Flow, toBlocks} from './flow.ts'
import type {Handler} from './types.ts'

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
    if (!items.some((item) => isTyped(item) && FLOW_TYPES.has(item._type)))
      return Array.isArray(value) ? value.map(adopt) : mapFields(value, adopt)
    // In a list of finished blocks, a bare object is a block object.
    const isFinished = !items.some(isSpan) && items.some(isTextBlock)
    const wrap = (item: TypedObject): TypedObject => (item._type.startsWith('__') ? item : asBlock(item))
    return toBlocks(adoptResult(isFinished ? typedList(items).map(wrap) : items, context))
  }
  return {...object, ...mapFields(object, adopt)}
}

/** Marks what a user's handler made. A symbol survives copying by spread, and never reaches JSON. */
export const FROM_HANDLER = Symbol('from a handler')

export function handlerSlot<Attribute>(
  handler: Handler<Attribute>,
  source: Parameters<Handler<Attribute>>[0],
  toHtml: (content: string) => string,
  context: Context,
): string {
  function run(): Flow {
    try {
      const result = handler(source, (content = source.content) => context.flowOfHtml(toHtml(content)), asBlock)
      if (typeof result === 'string') return context.flowOfHtml(result)
      // As with a rule, a handler that returns nothing leaves the content to be converted.
      return result == null ? context.flowOfHtml(innerContentOnly()) : adoptResult(result, context)
    } catch (error) {
      if (error instanceof Problem) throw error
      const {reason, advice} = asProblem(error, 'Fix the handler.')
      throw new Problem(`The handler for "${source.name}" threw: ${reason}`, advice)
    }
  }
  function innerContentOnly(): string {
    context.warn({
      code: 'handler-returned-nothing',
      name: source.name,
      message: `The handler for "${source.name}" returned nothing, so only its inner content is kept.`,
      advice: 'Return [] to drop it on purpose.',
    })
    return toHtml(source.content)
  }
  return context.slot(() => {
    const flow = run()
    const mark = (item: object | undefined): unknown => item && Object.assign(item, {[FROM_HANDLER]: true})
    eachInline(flow, mark)
    for (const item of flow) mark(isTextBlock(item) ? item : blockObjectOf(item))
    return flow
  })
}

/** `detail` says what was kept of the element. */
export function unhandledWarning(kind: 'shortcode' | 'block' | 'widget', name: string, detail: string): Warning {
  const option = kind === 'shortcode' ? 'shortcodes' : 'blocks'
  return {
    code: `unknown-${kind}`,
    name,
    message: `The ${kind} ${kind === 'shortcode' ? `[${name}]` : name} has no built-in conversion.`,
    advice: `Add a handler: ${option}: {${JSON.stringify(name)}: ({attributes}, next, block) => block({_type: '…', content: next()})}`,
    detail,
  }
}
