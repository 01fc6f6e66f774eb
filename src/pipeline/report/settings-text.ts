import {htmlToText} from '../../lib/html-text.ts'
import {nameWords, percentDecode} from '../../lib/text.ts'
import {asFields, asList, type Fields, isObject, memoize, parseJson, visitObjects} from '../../lib/values.ts'
import {isTextBlock, textOfBlock} from '../../model/portable-text.ts'

// The loss check's own view of settings. The converter goes by the names of settings; this goes by how their values
// read, and leaves out only what it knows that visitors did not see. It shares no table with the converter.

/** Text in a setting. */
export interface Phrase {
  text: string
  /** The element's own prose, which is lost even if the element's source is kept to rebuild. */
  isProse: boolean
}

const setOf = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/))

const NEVER_SHOWN = setOf(`admin metadata font fonts fontfamily typo typography family class classes classname css icon
  icons aria tooltip hover placeholder message messages mail email subject format style styles layout cursor badge
  particle particles token secret schema bg background backgroundposition align alignment slug alias animation
  animate animated query search`)
const NEVER_SHOWN_LAST = setOf('label alt key pos type tags')
const NEVER_SHOWN_LISTS = setOf('color colors colour colours tooltip tooltips condition conditions')
const PROSE = setOf('text content description desc intro paragraph body blurb summary excerpt')
/** The prose of a form or a list itself, which goes with the form or the list. */
const FORM_PROSE = setOf(`success error thank thanks consent terms privacy gdpr acceptance confirm confirmation invalid
  required sent loading empty no not more submit button btn field`)
const HOLDS_MARKUP = setOf('editor html code caption')
/** Elements with these words have labels, which go when the element is rebuilt or rendered. */
const HAS_LABELS = setOf(`form forms wpforms gravityform contact field fields subscribe subscription newsletter search
  login post posts blog product products portfolio map maps gmap gmaps template`)
const LAYOUTS = setOf('row column section container')
/** Add-ons leave their own defaults on these widgets. */
const BASIC_WIDGETS = setOf('heading text-editor image button divider spacer icon')
const MOST_WORDS_IN_LABEL = 4

const wordsIn = memoize(nameWords)

const isNeverShown = memoize((setting) => {
  const words = nameWords(setting)
  const ending = words.slice(-2).join(' ')
  if (setting.startsWith('_') || setting === 'name' || ending === 'alt text' || ending === 'carousel name') return true
  const isButtonLabel = ending === 'button label' || ending === 'btn label'
  return words.some((word) => NEVER_SHOWN.has(word)) || (NEVER_SHOWN_LAST.has(words.at(-1) ?? '') && !isButtonLabel)
})

/** The title of a row, or of a form that is stored elsewhere, names it for editors. That of an image is a tooltip. */
function isForEditors(element: string[], setting: string, hasId: boolean): boolean {
  const last = element.at(-1) ?? ''
  if (setting === 'title') return LAYOUTS.has(last) || (hasId && element.some((word) => HAS_LABELS.has(word)))
  return setting === 'title_text' && last === 'image'
}

const leadingWords = (text: string): string[] =>
  text.split(/\s+/, 6).filter((word) => /^[\p{L}'’]{2,}[.,:;!?]?$/u.test(word))

/** Several words with a capital or a full stop, or many. */
function readsAsProse(text: string): boolean {
  const {length} = leadingWords(text)
  // An editor's prompt, such as "Sub heading text", is no content.
  if (length < 5 && /(title|heading|text|here)\W*$/i.test(text)) return false
  return length > 1 && (/^\P{L}*\p{Lu}/u.test(text) || length > 4) && !/[{}]/.test(text)
}

function textsIn(setting: string, value: unknown): string[] {
  if (Array.isArray(value)) {
    const isShown = !setting.startsWith('_') && !wordsIn(setting).some((word) => NEVER_SHOWN_LISTS.has(word))
    return isShown ? value.flatMap((item) => textsIn(setting, item)) : []
  }
  if (isNeverShown(setting)) return []
  if (isObject(value)) return Object.keys(value).flatMap((name) => textsIn(name, value[name]))
  if (typeof value !== 'string') return []
  if (value.startsWith('%5B')) return textsIn(setting, parseJson(percentDecode(value)))
  if (!/\s/.test(value)) return []
  const markup = value.replace(/\[[^[\]]*\]|%\d\d|:(apos|quot):|https?:\S+/g, ' ')
  const text = htmlToText(markup.replace(/<(?=br|\/?[pdlht])/g, ' <'))
  return readsAsProse(text) ? [text] : []
}

const isNamedProse = memoize((setting) => {
  const words = nameWords(setting)
  return PROSE.has(words.at(-1) ?? '') && !words.some((word) => FORM_PROSE.has(word))
})

/** An element's name excuses only its labels, never a sentence or its own prose. */
function phrasesOf(name: string, settings: Fields): Phrase[] {
  const element = wordsIn(name)
  const hasLabels = element.some((word) => HAS_LABELS.has(word))
  return Object.entries(settings).flatMap(([setting, value]) => {
    if (isForEditors(element, setting, 'id' in settings)) return []
    return textsIn(setting, value).flatMap((text) => {
      const {length} = leadingWords(text)
      const isProse = isNamedProse(setting) && typeof value === 'string' && length > 2
      return isProse || !hasLabels || length > MOST_WORDS_IN_LABEL ? {text, isProse} : []
    })
  })
}

/** A shortcode's quoted attributes, without those that a `show_…` attribute switches off. */
function shownAttributes(attributes: string): Fields {
  const switchedOff = new Set(attributes.match(/(?<=\bshow_)\w+(?==["']?(no|off|false)\b)/g))
  const pairs = [...attributes.matchAll(/(?<![\w-])([\w-]+)=(?:(["'])(.*?)\2|\d)/gs)]
  const shown = pairs.filter(([, name = '']) => !name.split('_').some((word) => switchedOff.has(word)))
  return Object.fromEntries(shown.map(([, name, , value]) => [name, value]))
}

/** The phrases in the attributes of shortcodes and blocks. */
export function phrasesInMarkup(markup: string): Phrase[] {
  if (!/\[[a-z][\w-]*\s|\} \/-->/.test(markup)) return []
  const shown = /<(pre|code)\b/.test(markup) ? markup.replace(/<(pre|code)\b[\s\S]*?(<\/\1>|$)/g, ' ') : markup
  const shortcodes = [...shown.matchAll(/\[([a-z][\w-]*)\s([^[\]]*)\]/g)]
  // Only a block with no saved markup depends on its attributes.
  const blocks = [...shown.matchAll(/<!-- wp:([\w-]+\/[\w-]+) (\{[^<>]*\}) \/-->/g)]
  return [
    ...shortcodes.flatMap(([, name = '', attributes = '']) => phrasesOf(name, shownAttributes(attributes))),
    ...blocks.flatMap(([, name = '', json = '']) => phrasesOf(name, asFields(parseJson(json)))),
  ]
}

function textsOfPortableText(blocks: unknown): string[] {
  const texts: string[] = []
  visitObjects(blocks, (object) => {
    if (isTextBlock(object)) texts.push(textOfBlock(object).replaceAll('<', ' '))
    else if (object._type !== 'span')
      texts.push(...[object.text, object.code, object.caption].filter((text) => typeof text === 'string'))
  })
  return texts
}

/** The markup and the phrases in a body that is stored as JSON: a builder's widgets, or Portable Text. */
export function contentOfData(data: unknown): {markup: string[]; phrases: Phrase[]} {
  if (!asList(data).some((element) => asFields(element).elType)) return {markup: textsOfPortableText(data), phrases: []}
  const markup: string[] = []
  const phrases: Phrase[][] = []
  visitObjects(data, ({widgetType, settings}) => {
    if (typeof widgetType !== 'string') return
    const plain: [string, unknown][] = []
    for (const [name, value] of Object.entries(asFields(settings))) {
      if (HOLDS_MARKUP.has(name) && typeof value === 'string') markup.push(value)
      else if (name === 'title' || name === 'text' || !BASIC_WIDGETS.has(widgetType)) plain.push([name, value])
    }
    phrases.push(phrasesOf(widgetType, Object.fromEntries(plain)))
  })
  return {markup, phrases: phrases.flat()}
}
