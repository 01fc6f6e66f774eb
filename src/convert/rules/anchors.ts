import {percentDecode} from '../../lib/text.ts'
import type {Context, Tag} from '../context.ts'
import {attribute, classTest, findAll, type HtmlElement, named} from '../dom.ts'

const isLinkTarget = classTest('link-target')

/** Finds the names that the body's links lead to. A link may spell out the page's own URL. */
export function collectLinkedNames(body: HtmlElement, context: Context): void {
  for (const link of findAll(body, named('a'))) {
    const name = /#(.+)/.exec(attribute(link, 'href'))?.[1]
    if (name && !context.footnotes.has(link)) context.anchors.linked.add(percentDecode(name))
  }
}

/** A heading's id is kept in any case, since other pages may link to it. */
export function noteAnchor({element, name: tag, hasClass}: Tag, {anchors}: Context): void {
  const id = element.getAttribute('id') || (tag === 'a' && element.getAttribute('name'))
  if (!id) return
  const name = percentDecode(id.trim())
  // Only the first element of a name is a target.
  if (anchors.linked.delete(name) || /^h[1-6]$/.test(tag) || (hasClass && isLinkTarget(element)))
    anchors.waiting.push(name)
}

/** The marks that make this text the target of the names met since the last text. */
export function takeAnchors(text: string, context: Context): string[] {
  const {waiting} = context.anchors
  if (!waiting.length || !text.trim()) return []
  return waiting.splice(0).map((name) => context.annotate({_type: 'anchor', name}))
}
