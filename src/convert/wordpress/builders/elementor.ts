import {element, escapeHtml} from '../../../lib/markup.ts'
import {isSecretName, withoutPrivateSettings} from '../../../lib/secrets.ts'
import {asFields, asObjects, asText, type Fields, lookUp, parseJson} from '../../../lib/values.ts'
import type {Context} from '../../context.ts'
import {withoutEdges} from '../../edges.ts'
import {handlerSlot} from '../../handlers.ts'
import {checkNesting} from '../../limits.ts'
import {type BuilderElement, isLeftOut, writeByShape} from '../by-shape.ts'
import {recording, wrap} from '../markup.ts'
import {classicToHtml, finishStored} from '../stored.ts'

type Widget = (settings: Fields, context: Context) => string | undefined

const pick = (settings: Fields, isWanted: (name: string) => unknown): Fields =>
  Object.fromEntries(Object.entries(settings).filter(([name]) => isWanted(name)))

const urlOf = (setting: unknown): string => asText(asFields(setting).url)

/** The widgets that hold code or markup, and the defaults that Elementor does not store. Others are read by shape. */
const WIDGETS: Record<string, Widget> = {
  'text-editor': ({editor}, context) => classicToHtml(asText(editor), context),
  html: ({html}) => asText(html),
  shortcode: ({shortcode}, context) => classicToHtml(asText(shortcode), context),
  'code-highlight': ({code, language}) => element('pre', {'data-language': asText(language)}, escapeHtml(asText(code))),
  video: (settings) => {
    const url = settings[`${asText(settings.video_type) || 'youtube'}_url`]
    return recording(asText(url) || urlOf(url) || urlOf(settings.external_url)) || undefined
  },
}

/** Add-ons put settings of their own on every widget, so of the commonest, only these are read. */
const SHOWN: Record<string, string[]> = {
  heading: ['title', 'link', 'header_size'],
  button: ['text', 'link'],
  image: ['image', 'link', 'caption'],
  divider: ['text'],
  spacer: [],
}
const ALWAYS_READ = ['_element_id', '__dynamic__']

function settingsOf(type: string, settings: Fields): Fields {
  const names = lookUp(SHOWN, type)
  if (!names) return settings
  // A theme may put a widget of its own under the same name.
  const shown = pick(settings, (name) => names.includes(name.replace(`${type}_`, '')) || ALWAYS_READ.includes(name))
  if (type === 'divider' && settings.look !== 'line_text') delete shown.text
  if (type === 'image' && (settings.link_to ?? 'custom') !== 'custom') delete shown.link
  return type === 'button' && !('button_text' in shown) ? {text: 'Click here', ...shown} : shown
}

/** The settings of each kind of background. */
const BACKGROUNDS: Record<string, string[]> = {
  classic: ['background_image', 'background_repeat', 'background_size'],
  slideshow: ['background_slideshow_gallery'],
  video: ['background_video_link'],
}

/** Of a section or a column, only the background is content, and only the kind that is switched on. */
function layoutSettings(settings: Fields): Fields {
  const shown = lookUp(BACKGROUNDS, asText(settings.background_background) || 'classic')
  return pick(settings, (name) => name === '_element_id' || shown?.includes(name))
}

/** The markup for an `html` block. A form's settings hold the email addresses that it mails to. */
function sourceOf(widgetType: string, settings: Fields): string {
  const isPrivate = (key: string): boolean => /email/i.test(key) || isSecretName(key)
  const json = JSON.stringify({widgetType, settings}, (key, value) => (isPrivate(key) ? undefined : value))
  return element('div', {'data-widget_type': widgetType}, escapeHtml(withoutPrivateSettings(json)))
}

function writeElement(stored: Fields, context: Context, isInRow: boolean, depth: number): string {
  checkNesting(depth)
  const settings = asFields(stored.settings)
  const isWidget = stored.elType === 'widget'
  const type = asText(stored.widgetType)
  const builder = asText(stored.builder) || 'elementor'
  const name = `${builder}/${isWidget ? type : 'container'}`
  const ownType = builder === 'elementor' ? type : ''
  const isRow = settings.flex_direction === 'row'
  const inner = (): string[] =>
    asObjects(stored.elements).map((child) => writeElement(child, context, isRow, depth + 1))
  const placed = (html: string): string =>
    wrap('div', html, stored.elType === 'column' || isInRow ? 'column' : undefined)

  const handler = isWidget ? lookUp(context.options.blocks, name) : undefined
  if (handler) {
    const source = {name, attributes: settings, content: withoutEdges(inner().join(''))}
    return placed(handlerSlot(handler, source, (content) => finishStored(content, context), context))
  }
  if (isLeftOut({name, settings, source: () => JSON.stringify([stored])}, context)) return ''
  const html = lookUp(WIDGETS, ownType)?.(settings, context)
  if (html !== undefined) return placed(element('div', {id: asText(settings._element_id)}, html))

  const item: BuilderElement = {
    kind: 'widget',
    name,
    settings: isWidget ? settingsOf(ownType, settings) : layoutSettings(settings),
    source: () => sourceOf(type, settings),
    inner: isWidget ? inner : () => inner().join(''),
    richText: (text) => (/\n|\[|^https?:/.test(text) ? classicToHtml(text, context) : text),
  }
  return placed(writeByShape(item, context))
}

/** The HTML for `_elementor_data`, or undefined when `stored` is something else. */
export function elementorToHtml(stored: string, context: Context): string | undefined {
  const elements = /^\s*\[\s*\{/.test(stored) ? asObjects(parseJson(stored)) : []
  if (!elements.length || !elements.every(({elType}) => typeof elType === 'string')) return undefined
  return elements.map((item) => writeElement(item, context, false, 0)).join('')
}
