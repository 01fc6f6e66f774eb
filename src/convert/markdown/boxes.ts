import {element} from '../../lib/markup.ts'
import {capitalize, nameWords} from '../../lib/text.ts'
import {toneIn} from '../rules/callouts.ts'
import {classifier, pairsOf} from '../words.ts'

/** The HTML before and after an element's content. */
export type Tags = [opening: string, closing: string]

const CALLOUTS = 'callout admonition aside alert notice note tip hint info important success warning caution danger'

const describeBox = classifier(
  {
    fold: {anywhere: 'details tab dropdown accordion collapse collapsible expand expandable spoiler toggle fold'},
    wrapper: {
      anywhere: 'group tabs set list raw pre col column columns grid row center left right steps card cards gallery',
    },
    callout: {last: `${CALLOUTS} ${pairsOf(CALLOUTS, 'box block card text')}`},
  },
  'preset',
)

export const isWrapper = (name: string): boolean => describeBox(name).is('wrapper')
export const isFold = (name: string): boolean => describeBox(name).is('fold') && !isWrapper(name)
export const isCallout = (name: string): boolean => describeBox(name).is('callout')

/** `title` is HTML. */
export const foldTags = (title: string): Tags => [`<details><summary>${title || 'Details'}</summary>`, '</details>']

/** A kind that is no tone, such as "example", is kept as the title. `title` is HTML. */
export function calloutTags(kind: string, title: string): Tags {
  const words = nameWords(kind).join(' ')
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
