import {asObjects, asText, type Fields, objectsIn} from '../../lib/values.ts'
import {hasMoreThan} from './traces.ts'
import type {Unseen} from './unseen.ts'

const ALWAYS_RENDERED = /^(block|span|link|internalLink|reference|image|externalImage|gallery|file)$/

export const isRichText = (value: unknown): boolean => asObjects(value).some(({_type}) => _type === 'block')

/** A shortcode or a block's comment, kept because nothing could be made of it. */
export const isSourceMarkup = ({_type, html}: Fields): boolean =>
  _type === 'html' && /^\s*(\[\w|<!-- wp:)/.test(asText(html))

const ofType = (value: unknown, type: string): Fields[] => objectsIn(value, ({_type}) => _type === type)
const markupIn = (value: unknown): unknown[] => objectsIn(value, isSourceMarkup).map(({html}) => html)
const typesIn = (value: unknown): string[] =>
  objectsIn(value, ({_type}) => Boolean(_type)).map(({_type}) => asText(_type))

/** The marks of footnotes came, and their text did not. */
function lostFootnotes(incoming: unknown, stored: unknown): boolean {
  const hasMarks = ofType(incoming, 'link').some(({href}) => asText(href).startsWith('#'))
  return hasMarks && ofType(stored, 'footnote').length > ofType(incoming, 'footnote').length
}

/** An embed came as its bare URL. */
function lostEmbed(incoming: unknown, stored: unknown): boolean {
  const texts = ofType(incoming, 'span').map(({text}) => asText(text).trim())
  const embedded = ofType(incoming, 'embed').map(({url}) => url)
  return ofType(stored, 'embed').some(({url}) => texts.includes(asText(url)) && !embedded.includes(url))
}

/** Whether the stored text shows that it was made from a fuller form of the same content. */
export function isFullerText(
  stored: unknown,
  incoming: unknown,
  form: NonNullable<Unseen['text']>,
  isLost: (part: unknown) => boolean,
): boolean {
  if (lostFootnotes(incoming, stored)) return true
  const [before, now] = [markupIn(stored), markupIn(incoming)]
  if (form === 'unrendered') return (!now.length || now.some((markup) => !before.includes(markup))) && isLost(stored)
  // Where the site rendered something for the markup, that is the better form.
  if (before.length > now.length && !hasMoreThan(incoming, stored)) return true
  const types = typesIn(incoming)
  const wasHandled = (type: string): boolean => type !== 'html' && !ALWAYS_RENDERED.test(type) && !types.includes(type)
  return lostEmbed(incoming, stored) || (form === 'unhandled' && typesIn(stored).some(wasHandled))
}

/** Gives the links to `URLs`, in place, the references that they have in `stored`. */
export function restoreLinks(document: Fields, stored: Fields, urls: string[], isGone: (id: string) => boolean): void {
  const isOpen = ({href}: Fields): boolean => urls.includes(asText(href))
  const resolved = objectsIn(stored, (link) => isOpen(link) && link.reference !== undefined)
  for (const link of objectsIn(document, (object) => isOpen(object) && !object.reference)) {
    const type = link._type === 'link' ? 'internalLink' : link._type
    const earlier = resolved.find(({href, _type}) => href === link.href && _type === type)
    if (earlier && !objectsIn(earlier.reference, ({_ref}) => isGone(asText(_ref))).length)
      Object.assign(link, {_type: type, reference: earlier.reference})
  }
}
