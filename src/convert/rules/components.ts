import {asFields, lookUp, parseJson} from '../../lib/values.ts'
import type {ElementRule} from '../context.ts'
import {attribute} from '../dom.ts'
import {asBlock} from '../flow.ts'
import {handlerSlot} from '../handlers.ts'

/** Stands for a static site's component or template tag. A handler gets its `props`, or else its `source` is kept. */
export const COMPONENT_TAG = 'replatform-component'

export const componentRule: ElementRule = ({element, name: tag}, context) => {
  if (tag !== COMPONENT_TAG) return undefined
  const name = attribute(element, 'name')
  const source = attribute(element, 'source')
  if (source) return [asBlock(context.toRebuild(source, name, 'other'))]
  const handler = lookUp(context.options.blocks, name)
  if (!handler) return undefined
  const attributes = asFields(parseJson(attribute(element, 'props')))
  const content = element.innerHTML.trim()
  return context.flowOfHtml(handlerSlot(handler, {name, attributes, content}, (html) => html, context))
}
