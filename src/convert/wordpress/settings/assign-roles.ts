import type {ElementName} from './element-names.ts'
import {hasKind, ofKind, type Part} from './parts.ts'

/** In a heading, the text is the title, with the words that stand before and after it. */
function asHeading(parts: Part[]): Part[] {
  const text = ofKind(parts, 'text').find(({isGuess}) => !isGuess)
  if (!text || hasKind(parts, 'title')) return parts
  const [before, after] = ['before', 'after'].map((side) =>
    ofKind(parts, 'subtitle').find(({setting}) => setting.words[0] === side),
  )
  text.html = [before?.html, text.html, after?.html].filter(Boolean).join(' ')
  recast(text, 'title')
  return parts.filter((part) => part !== before && part !== after)
}

function recast(part: Part | undefined, kind: 'title' | 'subtitle' | 'text' | 'button'): void {
  if (part) part.kind = kind
}

const subjectOf = ({setting}: Part): string => setting.words.slice(0, -1).join()
const isFirstTitle = ({setting}: Part): boolean => setting.words.join() === 'title' && setting.series === 1

/** Changes the parts' roles to those that they have in an element of this name, and beside each other. */
export function assignRoles(parts: Part[], name: ElementName): Part[] {
  // An `order_label` beside an `order_url` is a button.
  const linked = new Set(ofKind(parts, 'link').map(subjectOf))
  for (const text of ofKind(parts, 'text'))
    if (text.setting.last === 'label' && linked.has(subjectOf(text))) recast(text, 'button')

  // Beside a person's name, a title is a job.
  const titles = ofKind(parts, 'title')
  if (titles.some(({setting}) => setting.last === 'name'))
    for (const title of titles.filter(isFirstTitle)) recast(title, 'subtitle')

  if (name.is('button')) {
    // In a button, whatever is called a text or a title is its label.
    const label = ofKind(parts, 'text', 'title').find(({isGuess}) => !isGuess)
    if (!hasKind(parts, 'button')) recast(label, 'button')
  } else if (name.is('counter')) {
    // A counter's title follows its number.
    if (hasKind(parts, 'figure')) for (const title of ofKind(parts, 'title')) recast(title, 'text')
  } else if (name.is('heading')) return asHeading(parts)
  return parts
}
