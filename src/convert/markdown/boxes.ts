import {element} from '../../lib/markup.ts'
import {capitalize, nameWords} from '../../lib/text.ts'
import {toneIn} from '../rules/callouts.ts'

/** The HTML before and after an element's content. */
export type Tags = [opening: string, closing: string]

const FOLD = /\b(details|tab|dropdown|accordion|collapse|collapsible|expand|expandable|spoiler|toggle|fold)\b/
const WRAPPER = /\b(group|tabs|set|list|raw|pre|col|columns?|grid|row|center|left|right|steps|cards?|gallery)\b/
const CALLOUT =
  /\b(callout|admonition|aside|alert|notice|note|tip|hint|info|important|success|warning|caution|danger)( (box|block|card|text))?$/

const wordsIn = (name: string): string => nameWords(name).join(' ')

export const isWrapper = (name: string): boolean => WRAPPER.test(wordsIn(name))
export const isFold = (name: string): boolean => FOLD.test(wordsIn(name)) && !isWrapper(name)
export const isCallout = (name: string): boolean => CALLOUT.test(wordsIn(name))

/** `title` is HTML. */
export const foldTags = (title: string): Tags => [`<details><summary>${title || 'Details'}</summary>`, '</details>']

/** A kind that is no tone, such as "example", is kept as the title. `title` is HTML. */
export function calloutTags(kind: string, title: string): Tags {
  const words = wordsIn(kind)
  const tone = toneIn(words)
  const label = title || (tone === 'note' && !isCallout(kind) ? capitalize(words) : '')
  const heading = label && element('p', {class: 'callout-title'}, label)
  return [element('aside', {class: 'callout', 'data-tone': tone}) + heading, '</aside>']
}

/** For a container of any name. `title` is HTML. */
export function boxTags(kind: string, title: string): Tags {
  if (isFold(kind)) return foldTags(title)
  if (isWrapper(kind)) return [`<div>${title && `<p><b>${title}</b></p>`}`, '</div>']
  return calloutTags(kind, title)
}
