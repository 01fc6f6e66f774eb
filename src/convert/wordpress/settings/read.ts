import {holdsEmailAddress} from '../../../lib/secrets.ts'
import {asFields, asText, type Fields, isObject} from '../../../lib/values.ts'
import {isEmbeddable} from '../../embed-url.ts'
import {urlInStyle} from '../../rules/images.ts'
import {isHidden} from '../../visibility.ts'
import {wordSet} from '../../words.ts'
import type {ElementName} from './element-names.ts'
import type {Content, Part} from './parts.ts'
import {reconcile} from './reconcile.ts'
import {describeSetting, numberIn, type SettingName, settingsFor} from './setting-names.ts'
import {imagesIn, isPrompt, isProse, isText, linkIn} from './values.ts'

// Finds the content in any tree of settings, by the words in their names and the look of their values.
// There is one reader for each type of value. Where it returns undefined, the value is left to the next reader.

const IMAGE = /\.(jpe?g|png|gif|webp|avif|svg|bmp)([?#]\S*)?$/i
const RECORDING = /\.(mp[34]|m4[av]|webm|og[agv]|mov|wav|flac)([?#]\S*)?$/i
const DOCUMENT = /\.(pdf|docx?|xlsx?|pptx?|zip|epub)([?#]\S*)?$/i
const NUMBER = /^-?[\d.,]+%?$/
const OWN_TEXT = wordSet('title heading text')
const SHOWN_TEXT = wordSet('title text description content')
const ATTACHMENTS = wordSet('id ids include')
const CLICKED = wordSet('link button btn')
/** The fields of an object that hold the value of the setting itself. */
const VALUE_HOLDERS = wordSet('value content text innerContent desktop')
/** A bare number below this says how many items to show. */
const LARGEST_COUNT = 25

/** The settings of an element, or of one of its repeated items. */
interface Scope {
  element: ElementName
  settings: Fields
  isItem: boolean
  /** The maker stores a default for each setting, shown or not. */
  hasPrompts: boolean
}

/** Beside a name or a phone number, an email address is there for visitors. Alone, a form may mail to it. */
function isPrivateEmail(text: string, setting: SettingName, {isItem, settings}: Scope): boolean {
  if (!holdsEmailAddress(text) || /\s/.test(text)) return false
  const isShown = isItem || SHOWN_TEXT.has(setting.last) || settingsFor('contact', settings).length > 0
  return !isShown || setting.is('recipient')
}

function isUnseen(text: string, setting: SettingName, scope: Scope): boolean {
  const isTooltip = scope.element.is('image') && setting.words.join() === 'title,text'
  return isTooltip || (scope.hasPrompts && isPrompt(text, setting)) || isPrivateEmail(text, setting, scope)
}

function readNumber(text: string, setting: SettingName, {element, isItem}: Scope): Part[] | undefined {
  const isCount = /^-?\d+$/.test(text) && Number(text) < LARGEST_COUNT && setting.is('bareNumber')
  if (isCount && !isItem && !element.is('showsFigures')) return []
  if (setting.role === 'figure') {
    const sign = (setting.is('percentage') || element.is('progress')) && !text.endsWith('%') ? '%' : ''
    return isText(text) ? [{kind: 'figure', html: text + sign, setting}] : []
  }
  const mayBeNumber = setting.role === 'title' || setting.last === 'text' || setting.last === 'phone'
  return mayBeNumber ? undefined : []
}

function readWords(html: string, setting: SettingName): Part[] {
  const {role, isDoubtful} = setting
  if (role === 'image' || role === 'link') return /<(iframe|img)\b/.test(html) ? [{kind: 'text', html, setting}] : []
  if (!role || role === 'ignored') return isProse(html) ? [{kind: 'text', html, isGuess: true, setting}] : []
  const isConvincing = !isDoubtful || role === 'figure' || /^\p{Lu}|^<|\s.*\s/u.test(html) || isProse(html)
  return isConvincing && isText(html) ? [{kind: role, html, setting}] : []
}

function readText(html: string, setting: SettingName, scope: Scope): Part[] {
  const {role, words} = setting
  // Whatever a heading or a button is given as its text is its text.
  const isOwnText = scope.element.is('showsOwnText') && OWN_TEXT.has(words.join()) && /^[^_]/.test(html)
  if (isOwnText && (role === 'title' || role === 'text')) return [{kind: role, html, setting}]
  if (isUnseen(html, setting, scope)) return []
  const isCell = !role && scope.isItem && scope.element.is('tabular')
  if (isCell && isText(html)) return [{kind: 'text', html, setting}]
  return (NUMBER.test(html) ? readNumber(html, setting, scope) : undefined) ?? readWords(html, setting)
}

/** A URL tells by its ending what it is, unless it is named as a link. */
function kindOfUrl(url: string, setting: SettingName, element: ElementName): 'link' | 'recording' | 'file' | 'images' {
  const plays = setting.is('plays') || element.is('plays')
  if (setting.role === 'link' && setting.words.some((word) => CLICKED.has(word)) && !plays) return 'link'
  if (RECORDING.test(url) || (plays && isEmbeddable(url) && !element.is('social'))) return 'recording'
  if (DOCUMENT.test(url)) return element.is('holdsButton') ? 'link' : 'file'
  if (IMAGE.test(url)) return setting.last === 'link' ? 'link' : 'images'
  return setting.role === 'image' ? 'images' : 'link'
}

function readImages(value: unknown, setting: SettingName): Part[] | undefined {
  const images = imagesIn(value)
  const isCount = setting.is('imageCount') && /^\d\d?$/.test(asText(value))
  if (!images.length || isCount) return undefined
  return [{kind: setting.isBackground ? 'background' : 'images', images, setting}]
}

function readUrl(value: unknown, setting: SettingName, {element}: Scope): Part[] | undefined {
  const link = linkIn(value)
  if (!link) return undefined
  if (setting.role !== 'link' && setting.role !== 'image') {
    // Under another name, `#top` or `/month` is no URL, and an object with a URL may hold much more.
    const holdsMore = isObject(value) && !('id' in value || 'is_external' in value)
    if (holdsMore || !/^\w+:|^\/\/|\.\w{3,4}$/.test(link.href)) return undefined
  }
  const kind = kindOfUrl(link.href, setting, element)
  if (kind === 'images') return readImages(value, setting)
  return [kind === 'link' ? {kind, link, setting} : {kind, url: link.href, setting}]
}

function readList(list: unknown[], setting: SettingName, scope: Scope): Part[] {
  const holdsItems = list.some((item) => isObject(item) && !('url' in item || 'id' in item))
  const images = setting.role === 'image' && !holdsItems ? readImages(list, setting) : undefined
  if (images) return images
  const items = list
    .map((item) => (isObject(item) ? item : {[setting.words.join('_')]: item}))
    .filter((item) => !isHidden(item))
    .map((item) => readSettings(item, scope.element, true))
    .filter(({parts}) => parts.length)
  return items.length ? [{kind: 'items', items, setting}] : []
}

function readObject(fields: Fields, setting: SettingName, scope: Scope): Part[] {
  // A link without a URL may still have its text.
  if (setting.role === 'link')
    return isText(asText(fields.title)) ? [{kind: 'button', html: asText(fields.title), setting}] : []
  // The values of a slider control and of an icon picker
  if ('unit' in fields) return setting.role === 'figure' ? readText(asText(fields.size), setting, scope) : []
  if ('library' in fields) return []
  const outerName = setting.words.join('_')
  return Object.entries(fields).flatMap(([name, inner]) => {
    if (!setting.role || name.startsWith('_')) return readSetting(name, inner, scope)
    return readSetting(VALUE_HOLDERS.has(name) ? outerName : `${outerName}_${name}`, inner, scope)
  })
}

function readValue(value: unknown, setting: SettingName, scope: Scope): Part[] {
  if (Array.isArray(value)) return readList(value, setting, scope)
  const media = readUrl(value, setting, scope) ?? (setting.role === 'image' ? readImages(value, setting) : undefined)
  if (media) return media
  return isObject(value) ? readObject(value, setting, scope) : readText(asText(value).trim(), setting, scope)
}

/** A team's `position` is a job, and a slide's is "center center". A `tag` is a label, unless it is `H2` or `DIV`. */
function isJobOrLabel(text: string, {last, words}: SettingName): boolean {
  if ((last !== 'position' && last !== 'tag') || words.length > 4 || !/^\s*\p{Lu}/u.test(text)) return false
  return last === 'position' || !/^(H\d|\p{Lu}+)$/u.test(text)
}

/** The content that a setting may hold although its name says otherwise. */
function readIgnored(name: string, value: unknown, setting: SettingName, scope: Scope): Part[] {
  if (Array.isArray(value))
    return !setting.isStyling && value.some(isObject) ? readList(value, {...setting, role: undefined}, scope) : []
  if (isJobOrLabel(asText(value), setting))
    return readText(asText(value), {...setting, role: 'subtitle', isDoubtful: false}, scope)
  const {backgroundImage} = asFields(asFields(value).background)
  const url = name === 'css' ? urlInStyle(asText(value)) : backgroundImage && imagesIn(backgroundImage)[0]?.url
  return url ? [{kind: 'background', images: [{url: asText(url).replace(/\?id=\d+$/, '')}], setting}] : []
}

function readSetting(name: string, value: unknown, scope: Scope): Part[] {
  if (value === '' || value === null || value === undefined || typeof value === 'boolean') return []
  const setting = describeSetting(name)
  const isOwnImage = scope.element.is('showsImage') && !scope.isItem && ATTACHMENTS.has(name)
  if (isOwnImage && typeof value !== 'object') return [{kind: 'images', images: imagesIn(value), setting}]
  return setting.role === 'ignored' ? readIgnored(name, value, setting, scope) : readValue(value, setting, scope)
}

function titleTagIn(settings: Fields): string | undefined {
  for (const [name, value] of settingsFor('titleTag', settings)) {
    const setting = describeSetting(name)
    if (setting.is('besideTitle')) continue
    const tag = asText(asFields(value).tag ?? value).toLowerCase()
    if (/^(h[1-6]|p|div|span)$/.test(tag)) return tag
    if (/^[1-6]$/.test(tag) && setting.is('level')) return `h${tag}`
  }
  return undefined
}

/** A widget with several layouts stores the settings of all, and shows those of the chosen layout. */
function settingsInUse(settings: Fields): [string, unknown][] {
  const entries = Object.entries(settings)
  const layoutOf = (name: string): number | undefined => describeSetting(name).layout
  if (!entries.some(([name]) => layoutOf(name))) return entries
  const choices = settingsFor('layoutChoice', settings)
  const [, choice] = choices.find(([name, value]) => !layoutOf(name) && typeof value === 'string') ?? []
  const chosen = numberIn(asText(choice))
  if (!entries.some(([name]) => layoutOf(name) === chosen)) return entries
  return entries.filter(([name]) => (layoutOf(name) ?? chosen) === chosen)
}

/** `settings` are unpacked. */
export function readSettings(settings: Fields, element: ElementName, isItem = false): Content {
  const scope = {element, settings, isItem, hasPrompts: Object.keys(settings).length > 4}
  const parts = settingsInUse(settings).flatMap(([name, value]) => readSetting(name, value, scope))
  if (!parts.length) return {parts}
  return {parts: reconcile(parts, settings), titleTag: titleTagIn(settings)}
}
