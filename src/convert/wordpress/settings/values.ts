import {nameWords} from '../../../lib/text.ts'
import {asText, isObject} from '../../../lib/values.ts'
import {wordSet} from '../../words.ts'
import {idsIn} from '../markup.ts'
import type {Image, Link} from './parts.ts'
import type {SettingName} from './setting-names.ts'

// What the value of a setting looks like.

const SWITCH_VALUES = wordSet(`yes no true false on off none null default auto inherit custom normal left right center
  top bottom middle light dark full classic enable enabled disable disabled show hide hidden title content excerpt
  h1 h2 h3 h4 h5 h6 div span p`)
const CSS_VALUE =
  /^(#[\da-f]{3,8}$|(rgb|hsl)a?\(|var[(:]|(-?[\d.]+(px|r?em|v[hw]|pt|m?s|deg|fr)[\s,|;]*|0[\s,|]+)+0?$|\d+x\d+$|[.#]?[\w-]+ ?\{|[a-z-]+: ?[^ ]+;)/i
const ICON_CLASS = /^(fa[bsrl]?[ -]|(\w+-)?icon[ -])/
const PROMPT_WORDS = wordSet('default your enter add here secondary this is the 0 1 2 3 4 5 6 7 8 9')
const URL_START = /^(https?:\/\/|\/\/|mailto:|tel:|\/|#)\S*$/
const COLOR_OR_EMPTY_URL = /^(#|#[\da-f]{3}|#[\da-f]{6,8}|https?:\/\/)$/i
/** The fields of an object in which an image may lie deeper. */
const IMAGE_HOLDERS = wordSet('src image local external innerContent desktop value')

/** Code's spelling: `space-between`, `captionDelay`, `acf/quote`, `on|off`. */
const hasJoint = (word: string): boolean => /[_/|:,-]|[a-z][A-Z]/.test(word)

/** Whether the value of a setting that is named as text is text, and no switch or measure. */
export function isText(value: string): boolean {
  const start = value.trim().slice(0, 100)
  if (!/[\p{L}\p{N}<]/u.test(value) || SWITCH_VALUES.has(start) || CSS_VALUE.test(start) || ICON_CLASS.test(start))
    return false
  return !(/^[a-z_][\w/|:,-]*$/.test(start) && hasJoint(start))
}

/** Whether a value reads as words for people, whatever its setting is called. */
export function isProse(value: string): boolean {
  const words = value.trim().split(/\s+/, 12)
  if (!isText(value) || /^(https?:|\/\/)|[{};]\s*$/.test(value)) return false
  if (words.length === 1) return /^(\p{Lu}\p{Ll}+[.!?]?|[^\0-\u024f]+|\p{Sc}[\d.,]+\S*)$/u.test(value.trim())
  return /\p{Lu}\p{Ll}|^\p{Lu}|[^\0-\x7f]|\d \p{L}/u.test(value) || (words.length > 3 && !words.some(hasJoint))
}

/** Whether a value is the editor's prompt for its setting, such as "Sub Title" in `card_sub_title`. */
export function isPrompt(value: string, {words}: SettingName): boolean {
  if (value.length > 30 || !/(title|heading|badge|text|description|here)\W*\d?$/i.test(value)) return false
  const said = nameWords(value)
  if (said.length === 1) return /^badge$/i.test(value) && words.includes('badge')
  // The name may run the prompt's words together, as `subtitle` does.
  return said.every((word) => words.join('').includes(word) || PROMPT_WORDS.has(word))
}

export const opensNewTab = (flag: unknown): boolean => flag === true || /^(_?blank|on|yes|true|1)$/.test(asText(flag))

export function linkIn(value: unknown): Link | undefined {
  const fields = isObject(value) ? value : {url: value}
  const stated = asText(fields.url ?? fields.href ?? fields.destination ?? fields.link).trim()
  // Enfold writes `manually,URL` and `page,ID`.
  const href = stated.replace(/^manually,/, '').replace(/^(?!category|\w*tag)[a-z]+,(\d+)$/, '/?p=$1')
  const isUrl = URL_START.test(href) || /^www\.\S+$/.test(href)
  if (!isUrl || COLOR_OR_EMPTY_URL.test(href)) return undefined
  const flags = [fields.is_external, fields.isTargetBlank, fields.newTab, fields.opensInNewTab, fields.target]
  return {
    href: href.replace(/^www\./, 'https://$&'),
    newTab: flags.some(opensNewTab),
    rel: asText(fields.rel) || (fields.nofollow ? 'nofollow' : undefined),
    label: asText(fields.title ?? fields.text ?? fields.label) || undefined,
  }
}

export function imagesIn(value: unknown): Image[] {
  if (Array.isArray(value)) return value.flatMap(imagesIn)
  if (isObject(value)) {
    const url = asText(value.url ?? value.src)
    const id = Number(value.id) || undefined
    if (/\/placeholder[\w-]*\.\w+$/.test(url)) return []
    if (url || id) return [{url: url || undefined, id, alt: asText(value.alt)}]
    return Object.entries(value).flatMap(([name, inner]) => (IMAGE_HOLDERS.has(name) ? imagesIn(inner) : []))
  }
  const text = asText(value).trim()
  // WordPress's first post has the id 1, so a 1 is a switch.
  if (/^\d+(\s*,\s*\d+)*,?$|^\d+\|\w+$/.test(text)) return idsIn(text).flatMap((id) => (id > 1 ? {id} : []))
  return URL_START.test(text) && text.length > 1 && !text.startsWith('#') ? [{url: text}] : []
}
