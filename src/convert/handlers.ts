import {asProblem, Problem} from '../lib/errors.ts'
import {isTextBlock} from '../model/portable-text.ts'
import type {Context} from './context.ts'
import {asBlock, blockObjectOf, eachInline, type Flow} from './flow.ts'
import type {Handler} from './types.ts'
import {adoptResult} from './user-results.ts'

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

export function handlerAdvice(kind: 'shortcode' | 'block' | 'widget', name: string): string {
  const option = kind === 'shortcode' ? 'shortcodes' : 'blocks'
  return `Add a handler: ${option}: {${JSON.stringify(name)}: ({attributes}, next, block) => block({_type: '…', content: next()})}`
}
