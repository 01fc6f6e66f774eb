import {holdsEmailAddress} from '../../../lib/secrets.ts'
import {asFields, asText, type Fields, isObject} from '../../../lib/values.ts'
import {urlInStyle} from '../../backgrounds.ts'
import {isEmbeddable} from '../../embed-url.ts'
import {isHidden} from '../../visibility.ts'
import {idsIn} from '../markup.ts'
import {TABLES} from './element-names.ts'
import type {Content, Image, Link, Part} from './parts.ts'
import {opensNewTab, reconcile} from './reconcile.ts'
import {describeSetting, isPrompt, isProse, isText, numberedWords, type Setting} from './vocabulary.ts'

// Finds the content in any tree of settings, by the words in their names and the look of their values.

const ADDRESS = /^(https?:\/\/|\/\/|mailto:|tel:|\/|#)\S*$/
const IMAGE = /\.(jpe?g|png|gif|webp|avif|svg|bmp)([?#]\S*)?$/i
const RECORDING = /\.(mp[34]|m4[av]|webm|og[agv]|mov|wav|flac)([?#]\S*)?$/i
const DOCUMENT = /\.(pdf|docx?|xlsx?|pptx?|zip|epub)([?#]\S*)?$/i
const PLAYS = /video|audio|embed|player|youtube|vimeo|podcast|oembed/
const SHOWS_FIGURES = /count|stat|fact|number|milestone|progress|chart|skill|pric|step|bar\b/
const SHOWS_IMAGE = /\b(slide|image|img|photo|picture|banner|gallery|logo)\b/

/** The words of the element's name, and its settings at this level. */
interface Scope {
  name: string
  settings: Fields
  isItem: boolean
  /** Its maker stores a default for each setting, shown or not. */
  hasPrompts: boolean
}

function linkIn(value: unknown): Link | undefined {
  const fields = isObject(value) ? value : {url: value}
  const stated = asText(fields.url ?? fields.href ?? fields.destination ?? fields.link).trim()
  // Enfold writes `manually,ADDRESS` and `page,ID`.
  const href = stated.replace(/^manually,/, '').replace(/^(?!category|\w*tag)[a-z]+,(\d+)$/, '/?p=$1')
  const isUrl = ADDRESS.test(href) || /^www\.\S+$/.test(href)
  if (!isUrl || /^(#|#[\da-f]{3}|#[\da-f]{6,8}|https?:\/\/)$/i.test(href)) return undefined
  const flags = [fields.is_external, fields.isTargetBlank, fields.newTab, fields.opensInNewTab, fields.target]
  return {
    href: href.replace(/^www\./, 'https://$&'),
    newTab: flags.some(opensNewTab),
    rel: asText(fields.rel) || (fields.nofollow ? 'nofollow' : undefined),
    label: asText(fields.title ?? fields.text ?? fields.label) || undefined,
  }
}

function imagesIn(value: unknown): Image[] {
  if (Array.isArray(value)) return value.flatMap(imagesIn)
  if (isObject(value)) {
    const url = asText(value.url ?? value.src)
    const id = Number(value.id) || undefined
    if (url || id)
      return /\/placeholder[\w-]*\.\w+$/.test(url) ? [] : [{url: url || undefined, id, alt: asText(value.alt)}]
    return Object.entries(value).flatMap(([name, inner]) =>
      /^(src|image|local|external|innerContent|desktop|value)$/.test(name) ? imagesIn(inner) : [],
    )
  }
  const text = asText(value).trim()
  // WordPress's first post has the id 1, so that is a switch.
  if (/^\d+(\s*,\s*\d+)*,?$|^\d+\|\w+$/.test(text)) return idsIn(text).flatMap((id) => (id > 1 ? {id} : []))
  return ADDRESS.test(text) && text.length > 1 && !text.startsWith('#') ? [{url: text}] : []
}

/** A URL tells by its ending what it is, unless it is named as a link. */
function readUrl(url: string, {role, words}: Setting, {name}: Scope): Part['kind'] | undefined {
  if (role === 'link' && words.some((word) => /^(link|button|btn)$/.test(word)) && !PLAYS.test(words.join() + name))
    return 'link'
  if (RECORDING.test(url) || (PLAYS.test(words.join() + name) && isEmbeddable(url) && !/social/.test(name)))
    return 'recording'
  if (DOCUMENT.test(url)) return /button|btn/.test(name) ? 'link' : 'file'
  if (IMAGE.test(url)) return words.at(-1) === 'link' ? 'link' : 'pictures'
  return role === 'picture' ? 'pictures' : 'link'
}

function readText(text: string, setting: Setting, scope: Scope): Part[] {
  const {role, words, series, isDoubtful} = setting
  // Whatever a heading or a button is given as its text is its text.
  const isOwnText =
    words.length === 1 && /(heading|button)$/.test(scope.name) && /^(title|heading|text)$/.test(words.join())
  if (isOwnText && /^[^_]/.test(text) && (role === 'title' || role === 'text'))
    return [{kind: role, html: text, words, series}]
  // An image's `title_text` is its tooltip.
  if (words.join() === 'title,text' && /\bimage$/.test(scope.name)) return []
  if (scope.hasPrompts && isPrompt(text, setting)) return []
  const isNumber = /^-?[\d.,]+%?$/.test(text)
  if (holdsEmailAddress(text) && !/\s/.test(text)) {
    // Beside a name or a phone number it is there for visitors. Alone, it may be where a form mails to.
    const isShown =
      scope.isItem ||
      /^(title|text|description|content)$/.test(words.at(-1) ?? '') ||
      Object.keys(scope.settings).some((key) => /name$|phone|address$|job/.test(key))
    if (!isShown || /^(to|from|b?cc)$/.test(words.at(-1) ?? '')) return []
  }
  if (role === 'picture' || role === 'link')
    return /<(iframe|img)\b/.test(text) ? [{kind: 'text', html: text, words, series}] : []
  const isCell = scope.isItem && TABLES.test(scope.name) && role !== 'button' && isText(text)
  if (isCell && !role) return [{kind: 'text', html: text, words, series}]
  // Elsewhere a bare `number` says how many items to show.
  const isCount =
    /^-?\d+$/.test(text) &&
    /^(number|num|value)$/.test(words.at(-1) ?? '') &&
    !scope.isItem &&
    !SHOWS_FIGURES.test(scope.name)
  if (isCount && Number(text) < 25) return []
  const sign = isNumber && /percent|progress/.test(words.join() + scope.name) && !text.endsWith('%') ? '%' : ''
  if (role === 'figure') return isText(text) ? [{kind: role, html: text + sign, words, series}] : []
  if (isNumber && role !== 'title' && !/^(text|phone)$/.test(words.at(-1) ?? '')) return []
  if (role && role !== 'ignored')
    return isText(text) && (!isDoubtful || /^\p{Lu}|^<|\s.*\s/u.test(text) || isProse(text))
      ? [{kind: role, html: text, words, series}]
      : []
  return isProse(text) ? [{kind: 'text', html: text, isGuess: true, words, series}] : []
}

function readValue(value: unknown, setting: Setting, scope: Scope): Part[] {
  const {role, words, series} = setting
  const isBackground = words.includes('background') || words.includes('bg')
  const imageKind = isBackground ? 'background' : 'pictures'
  const found = Array.isArray(value) ? undefined : linkIn(value)
  // Under another name, `#top` or `/month` is no URL.
  const link =
    role === 'link' || role === 'picture' || /^\w+:|^\/\/|\.\w{3,4}$/.test(found?.href ?? '') ? found : undefined
  const kind = link && readUrl(link.href, setting, scope)
  const isOnlyUrl = !isObject(value) || role === 'link' || role === 'picture' || 'id' in value || 'is_external' in value
  if (link && isOnlyUrl && (kind === 'recording' || kind === 'file')) return [{kind, url: link.href, words, series}]
  if (link && isOnlyUrl && kind === 'link') return [{kind, link, words, series}]
  const holdsItems = Array.isArray(value) && value.some((item) => isObject(item) && !('url' in item || 'id' in item))
  if ((role === 'picture' && !holdsItems) || (kind === 'pictures' && isOnlyUrl)) {
    const images = imagesIn(value)
    // `photos="6"` is a count.
    const isCount = /^(photos|pictures|logos)$/.test(words.at(-1) ?? '') && /^\d\d?$/.test(asText(value))
    if (images.length && !isCount) return [{kind: imageKind, images, words, series}]
  }
  if (Array.isArray(value)) {
    const items = value.map((item) => (isObject(item) ? item : {[words.join('_')]: item}))
    const contents = items.filter((item) => !isHidden(item)).map((item) => readSettings(item, scope.name, true))
    const filled = contents.filter(({parts}) => parts.length)
    return filled.length ? [{kind: 'items', items: filled, words, series}] : []
  }
  if (!isObject(value)) return readText(asText(value).trim(), setting, scope)
  // A link without a URL may still have its text, and a slider control holds a number.
  if (role === 'link')
    return isText(asText(value.title)) ? [{kind: 'button', html: asText(value.title), words, series}] : []
  if ('unit' in value) return role === 'figure' ? readText(asText(value.size), setting, scope) : []
  if ('library' in value) return []
  const prefix = role ? `${words.join('_')}_` : ''
  return Object.entries(value).flatMap(([name, inner]) =>
    readSetting(
      /^(value|content|text|innerContent|desktop)$/.test(name) && role
        ? words.join('_')
        : name.replace(/^(?!_)/, prefix),
      inner,
      scope,
    ),
  )
}

function readSetting(name: string, value: unknown, scope: Scope): Part[] {
  if (value === '' || value === null || value === undefined || typeof value === 'boolean') return []
  const setting = describeSetting(name)
  const {role, words, series} = setting
  if (/^(ids?|include)$/.test(name) && SHOWS_IMAGE.test(scope.name) && !scope.isItem && typeof value !== 'object')
    return [{kind: 'pictures', images: imagesIn(value), words: [], series}]
  if (role !== 'ignored') return readValue(value, setting, scope)
  if (!setting.isStyling && Array.isArray(value) && value.some(isObject))
    return readValue(value, {...setting, role: undefined}, scope)
  // A team's `position` is a job, and a slide's is "center center".
  if (/^(position|tag)$/.test(words.at(-1) ?? '') && words.length < 5 && /^\s*\p{Lu}/u.test(asText(value)))
    return /^(H\d|\p{Lu}+)$/u.test(asText(value)) && words.at(-1) !== 'position'
      ? []
      : readText(asText(value), {...setting, role: 'subtitle', isDoubtful: false}, scope)
  const inStyle =
    name === 'css' ? urlInStyle(asText(value)) : imagesIn(asFields(asFields(value).background).backgroundImage)[0]?.url
  return inStyle ? [{kind: 'background', images: [{url: inStyle.replace(/\?id=\d+$/, '')}], words, series}] : []
}

function titleTagIn(settings: Fields): string | undefined {
  for (const [name, value] of Object.entries(settings)) {
    if (!/tag|level|size|font_container|^(heading|type|h)$/i.test(name) || /sub|desc|text_|content/i.test(name))
      continue
    const tag = asText(asFields(value).tag ?? value).toLowerCase()
    if (/^(h[1-6]|p|div|span)$/.test(tag)) return tag
    if (/^[1-6]$/.test(tag) && /level/i.test(name)) return `h${tag}`
  }
  return undefined
}

/** A widget with several layouts stores the settings of all, and shows those of the chosen one. */
function settingsInUse(settings: Fields): [string, unknown][] {
  const entries = Object.entries(settings)
  const layouts = entries.map(([name]) => describeSetting(name).layout)
  if (!layouts.some(Boolean)) return entries
  const [, choice] =
    entries.find(
      ([name, value], index) =>
        !layouts[index] && /(layout|style|skin)(_type)?$/i.test(name) && typeof value === 'string',
    ) ?? []
  const chosen = Number(numberedWords(asText(choice)).find((word) => /^\d/.test(word)) ?? 1)
  return layouts.includes(chosen) ? entries.filter((_, index) => (layouts[index] ?? chosen) === chosen) : entries
}

/** `settings` are unpacked. `name` holds the words of the element's name, with spaces between them. */
export function readSettings(settings: Fields, name: string, isItem = false): Content {
  const scope = {name, settings, isItem, hasPrompts: Object.keys(settings).length > 4}
  const parts = settingsInUse(settings).flatMap(([key, value]) => readSetting(key, value, scope))
  if (!parts.length) return {parts}
  return {parts: reconcile(parts, settings), titleTag: titleTagIn(settings)}
}
