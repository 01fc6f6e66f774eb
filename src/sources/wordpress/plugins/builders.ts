import {decodeBase64} from '../../../convert/wordpress/settings/unpack.ts'
import {asFields, asList, asText, type Fields, isObject, parseJson} from '../../../lib/values.ts'
import {unserialize} from '../wxr/php.ts'
import type {Plugin} from './plugin.ts'

/** Where builders that leave a post's content empty keep its layout. */
const LAYOUT_KEY = /^(?!.*(seo|settings|draft|preview|css)).*(page.(items|content)|builder.(data|json)|panels_data)/
const NAME_KEYS = ['type', 'name', 'mod_name']
const SETTINGS_KEYS = ['fields', 'settings', 'attr', 'mod_settings', 'options']
const MAX_DEPTH = 30

/**
 * Any builder's tree in the form of Elementor's: a node with a name and settings is a widget. The report shows a
 * body's stored text and checks the result against it, so the converter and the report both get this form as JSON.
 */
function asElements(node: unknown, builder: string, depth: number): Fields[] {
  if (typeof node !== 'object' || node === null || depth > MAX_DEPTH) return []
  const fields = asFields(node)
  const name = NAME_KEYS.map((key) => asText(fields[key])).find(Boolean)
  const settingsKey = SETTINGS_KEYS.find((key) => isObject(fields[key]))
  const rest = Array.isArray(node)
    ? asList(node)
    : Object.entries(fields).flatMap(([key, value]) => (key === settingsKey ? [] : [value]))
  const elements = rest.flatMap((child) => asElements(child, builder, depth + 1))
  if (!settingsKey) return elements
  const settings = asFields(fields[settingsKey])
  if (name) return [{elType: 'widget', builder, widgetType: name, settings, elements}]
  return [{elType: 'section', builder, settings: {...settings, background_image: settings.bg_image}, elements}]
}

function layoutIn(meta: Fields): Fields[] {
  for (const [key, value] of Object.entries(meta)) {
    if (!LAYOUT_KEY.test(key)) continue
    const tree = typeof value === 'string' ? (parseJson(value) ?? unserialize(decodeBase64(value) ?? '')) : value
    const elements = asElements(tree, /[a-z]+/i.exec(key)?.[0] ?? 'builder', 0)
    if (elements.length) return elements
  }
  return []
}

/** The other page builders. Most write shortcodes into the content, and the converter reads those. */
export const builders: Plugin = {
  types: {
    internal:
      /^(et_(pb_layout|template|theme_builder|\w+_layout)|layout_(type|category|pack)|module_width|vc_grid_item|vc4_templates|fusion_(element|template|tb_\w+|form|icons))$/,
  },
  body({content, meta}) {
    const layout = content.stored?.trim() === '' && !content.rendered ? layoutIn(meta) : []
    return layout.length ? {stored: JSON.stringify(layout)} : undefined
  },
}
