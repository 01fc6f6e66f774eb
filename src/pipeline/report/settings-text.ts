import {htmlToText} from '../../lib/html-text.ts'
import {percentDecode} from '../../lib/text.ts'
import {asFields, asList, isObject, parseJson, visitObjects} from '../../lib/values.ts'
import {isTextBlock, textOfBlock} from '../../model/portable-text.ts'

// The loss check's own view of settings. The converter goes by the names of settings; this goes by how their values
// read, and leaves out only what it knows that visitors did not see.

const NEVER_SHOWN =
  /^_|label$(?<!(button|btn).label)|admin|metadata|font|typo|family|class|css|icon|alt$|alt.?text|aria|tooltip|hover|placeholder|message|e?mail|subject|format|style|layout|cursor|badge|particle|token|secret|key$|schema|^name$|carousel.name|^bg_|background|pos$|align|type$|tags$|slug|alias|animat|query|search/i
const HOLDS_MARKUP = /^(editor|html|code|caption)$/
/** Their settings are the labels of something that is rebuilt, not converted. */
const RUNS_ON_THE_SITE = /form|contact|field|subscri|newsletter|search|login|post|blog|product|portfolio|map|template/i

/** The title of a row names it for editors, and that of an image is a tooltip. */
const isForEditors = (element: string, setting: string): boolean =>
  (setting === 'title' && /(row|column|section|container)$/.test(element)) ||
  (setting === 'title_text' && element.endsWith('image'))

/** Several words with a capital or a full stop, or many. */
function readsAsProse(value: string): boolean {
  const words = value.split(/\s+/, 6).filter((word) => /^[\p{L}'’]{2,}[.,:;!?]?$/u.test(word))
  // An editor's prompt, such as "Sub heading text", is no content.
  if (words.length < 5 && /(title|heading|text|here)\W*$/i.test(value)) return false
  return words.length > 1 && (/^\P{L}*\p{Lu}/u.test(value) || words.length > 4) && !/[{}]/.test(value)
}

function collectPhrases(name: string, value: unknown, phrases: string[]): void {
  if (Array.isArray(value) ? /^_|colou?r|tooltip|condition/.test(name) : NEVER_SHOWN.test(name)) return
  if (Array.isArray(value)) for (const item of value) collectPhrases(name, item, phrases)
  else if (isObject(value)) for (const key in value) collectPhrases(key, value[key], phrases)
  else if (typeof value === 'string' && /^%5B/.test(value))
    collectPhrases(name, parseJson(percentDecode(value)), phrases)
  else if (typeof value === 'string' && /\s/.test(value)) {
    const text = htmlToText(
      value.replace(/\[[^[\]]*\]|%\d\d|:(apos|quot):|https?:\S+/g, ' ').replace(/<(?=br|\/?[pdlht])/g, ' <'),
    )
    if (readsAsProse(text)) phrases.push(text)
  }
}

/** The phrases in the attributes of shortcodes and blocks. */
export function phrasesInMarkup(markup: string): string[] {
  const phrases: string[] = []
  if (!/\[[a-z][\w-]*\s|\} \/-->/.test(markup)) return phrases
  const shown = /<(pre|code)\b/.test(markup) ? markup.replace(/<(pre|code)\b[\s\S]*?(<\/\1>|$)/g, ' ') : markup
  for (const [, name = '', attributes = ''] of shown.matchAll(/\[([a-z][\w-]*)\s([^[\]]*)\]/g)) {
    if (RUNS_ON_THE_SITE.test(name)) continue
    const switchedOff = new Set(attributes.match(/(?<=\bshow_)\w+(?==["']?(no|off|false)\b)/g))
    for (const [, key = '', , value] of attributes.matchAll(/(?<![\w-])([\w-]+)=(["'])(.*?)\2/gs))
      if (!isForEditors(name, key) && !key.split('_').some((word) => switchedOff.has(word)))
        collectPhrases(key, value, phrases)
  }
  // Only a block with no saved markup depends on its attributes.
  for (const [, name = '', json = ''] of shown.matchAll(/<!-- wp:([\w-]+\/[\w-]+) (\{[^<>]*\}) \/-->/g))
    if (!RUNS_ON_THE_SITE.test(name)) collectPhrases('', parseJson(json), phrases)
  return phrases
}

/** The markup and the phrases in a body that is stored as JSON: a builder's widgets, or Portable Text. */
export function contentOfData(data: unknown): {markup: string[]; phrases: string[]} {
  const content = {markup: [] as string[], phrases: [] as string[]}
  if (!asList(data).some((element) => asFields(element).elType)) {
    visitObjects(data, (object) => {
      if (isTextBlock(object)) content.markup.push(textOfBlock(object).replaceAll('<', ' '))
      else if (object._type !== 'span')
        content.markup.push(...[object.text, object.code, object.caption].filter((text) => typeof text === 'string'))
    })
    return content
  }
  visitObjects(data, ({widgetType, settings}) => {
    if (typeof widgetType !== 'string' || RUNS_ON_THE_SITE.test(widgetType)) return
    for (const [name, value] of Object.entries(asFields(settings))) {
      if (isForEditors(widgetType, name)) continue
      if (HOLDS_MARKUP.test(name) && typeof value === 'string') content.markup.push(value)
      // Add-ons leave their own defaults on the basic widgets.
      else if (
        /^(title|text)$/.test(name) ||
        !/^(heading|text-editor|image|button|divider|spacer|icon)$/.test(widgetType)
      )
        collectPhrases(name, value, content.phrases)
    }
  })
  return content
}
