import {htmlToText} from '../../../lib/html-text.ts'
import {holdsEmailAddress} from '../../../lib/secrets.ts'
import type {Fields} from '../../../lib/values.ts'
import type {Purpose} from '../../context.ts'
import {wordSet} from '../../words.ts'
import type {ElementName} from './element-names.ts'
import {type Content, hasKind, ofKind, type Part} from './parts.ts'
import {describeSetting} from './setting-names.ts'

const PURPOSES = ['form', 'shop', 'listing'] as const
const INTRODUCTIONS = wordSet('title subtitle heading subheading description')
const PROSE = wordSet('text content desc description intro paragraph body editor excerpt summary')
/** With another word before it, as in `consent_text` or `email_content`, a text belongs to the form itself. */
const BEFORE_PROSE = wordSet('main sub intro short card box section banner left right top bottom')

/** A sentence that the element shows beside whatever it runs. A word or two would be a label. */
function isOwnProse(part: Part): boolean {
  const {words, last} = part.setting
  const isNamedProse = PROSE.has(last) && words.slice(0, -1).every((word) => BEFORE_PROSE.has(word))
  return isNamedProse && 'html' in part && /\S\s+\S+\s+\S|[^\0-\u2e7f]{5}/.test(htmlToText(part.html))
}

function hasEmailSetting({parts}: Content): boolean {
  const isAddress = (part: Part): boolean => 'html' in part && holdsEmailAddress(part.html) && !/\s/.test(part.html)
  return parts.some(isAddress) || ofKind(parts, 'items').some(({items}) => items.some(hasEmailSetting))
}

/** Whether the element is a card, a quote or the like, and was found to hold what such an element holds. */
export function isPlainContent(name: ElementName, content: Content): boolean {
  // A form may mail to that address, which visitors never saw.
  if (!name.is('content') || hasEmailSetting(content)) return false
  const {parts} = content
  return hasKind(parts, 'images') || hasKind(parts, 'link') || parts.some(isOwnProse)
}

/** What an element is for, if only the old site can run it. Content that was found outranks the name. */
export function purposeOf(name: ElementName, settings: Fields, content: Content = {parts: []}): Purpose | undefined {
  let isQuery = false
  for (const key in settings) {
    const value = settings[key]
    if (value === '') continue
    const setting = describeSetting(key)
    if (setting.is('form') && !setting.isStyling && typeof value !== 'boolean') return 'form'
    // -1 is WordPress's word for "all posts".
    isQuery ||= setting.is('query') || (value === '-1' && setting.is('quantity'))
  }
  const named = PURPOSES.find((purpose) => name.is(purpose))
  if (named && !isPlainContent(name, content)) return named
  return isQuery ? 'listing' : undefined
}

/** What a form, a list of posts or a shop's part shows around itself. Its labels and messages stay in its source. */
export function introductionIn(parts: Part[], settings: Fields): Part[] {
  // Beside an id, a title names the form for editors.
  const hasShownTitle = !('id' in settings)
  return parts.filter((part) => {
    if (part.kind === 'images' || part.kind === 'background') return true
    if (part.kind !== 'title' && part.kind !== 'subtitle' && part.kind !== 'text') return false
    const {words, last} = part.setting
    return (hasShownTitle && words.length < 3 && INTRODUCTIONS.has(last)) || isOwnProse(part)
  })
}
