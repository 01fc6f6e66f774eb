import type {ElementName} from './element-names.ts'
import {hasKind, ofKind, type Part} from './parts.ts'

/** In a button, whatever is called a text or a title is its label. */
function asButton(parts: Part[]): Part[] {
  if (hasKind(parts, 'button')) return parts
  const label = ofKind(parts, 'text', 'title').find(({isGuess}) => !isGuess)
  return parts.map((part) => (part === label ? {...label, kind: 'button'} : part))
}

/** In a heading, the text is the title, with the words that stand before and after it. */
function asHeading(parts: Part[]): Part[] {
  const text = ofKind(parts, 'text').find(({isGuess}) => !isGuess)
  if (!text || hasKind(parts, 'title')) return parts
  const [before, after] = ['before', 'after'].map((side) =>
    ofKind(parts, 'subtitle').find(({setting}) => setting.words[0] === side),
  )
  const html = [before?.html, text.html, after?.html].filter(Boolean).join(' ')
  return parts.flatMap((part) => {
    if (part === before || part === after) return []
    return part === text ? {...text, kind: 'title', html} : part
  })
}

/** An `order_label` beside an `order_url` is a button. */
function withLabelledLinks(parts: Part[]): Part[] {
  const subjectOf = ({setting}: Part): string => setting.words.slice(0, -1).join()
  const linked = new Set(ofKind(parts, 'link').map(subjectOf))
  return parts.map((part) =>
    part.kind === 'text' && part.setting.last === 'label' && linked.has(subjectOf(part))
      ? {...part, kind: 'button'}
      : part,
  )
}

/** Beside a person's name, a title is a job. */
function withJobTitles(parts: Part[]): Part[] {
  if (!ofKind(parts, 'title').some(({setting}) => setting.last === 'name')) return parts
  const isJob = ({setting}: Part): boolean => setting.words.join() === 'title' && setting.series === 1
  return parts.map((part) => (part.kind === 'title' && isJob(part) ? {...part, kind: 'subtitle'} : part))
}

/** A counter's title follows its number. */
function asCounter(parts: Part[]): Part[] {
  if (!hasKind(parts, 'figure')) return parts
  return parts.map((part) => (part.kind === 'title' ? {...part, kind: 'text'} : part))
}

/** Gives parts the roles that they have in an element of this name, and beside each other. */
export function assignRoles(given: Part[], name: ElementName): Part[] {
  const parts = withJobTitles(withLabelledLinks(given))
  if (name.is('button')) return asButton(parts)
  if (name.is('counter')) return asCounter(parts)
  return name.is('heading') ? asHeading(parts) : parts
}
