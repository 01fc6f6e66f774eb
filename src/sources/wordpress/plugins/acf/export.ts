import {asFields, asText, lookUp} from '../../../../lib/values.ts'
import type {Warning} from '../../../../lib/warning.ts'
import type {Role} from '../../common/roles.ts'
import type {WxrIndex} from '../../wxr/wxr-index.ts'
import {metaOf, titleOf} from '../../wxr/xml-record.ts'
import {unreadContent} from '../helpers.ts'
import type {ExportHooks, SiteOptions} from '../plugin.ts'
import {FlatMetaReader, settingsOf} from './flat-meta.ts'
import {fieldMarkup, fieldsMarkup} from './markup.ts'

/** The post types and taxonomies that were made in ACF's own screens. */
function declaredTypes(wxr: WxrIndex): Map<string, Role> {
  const roles = new Map<string, Role>()
  for (const settings of wxr.published('acf-post-type', 'acf-taxonomy').map(settingsOf))
    roles.set(asText(settings.post_type ?? settings.taxonomy), Number(settings.public) ? 'public' : 'private')
  return roles
}

/** The groups whose values WordPress puts into no export. */
function* unexportedGroups(wxr: WxrIndex): Generator<Warning> {
  for (const record of wxr.published('acf-field-group')) {
    const places = JSON.stringify(settingsOf(record).location ?? [])
    const title = titleOf(record)
    if (places.includes('"options_page"'))
      yield unreadContent(
        'ACF options',
        'ACF’s options pages hold values that are neither in an export nor in the API.',
        'Copy them from WordPress into the Studio. Each case names a field group.',
        title,
      )
    if (/"user_(form|role)"/.test(places))
      yield unreadContent(
        'ACF users',
        'An export does not hold the ACF fields of users.',
        'Switch on “Show in REST API” for the group, and import from the site’s URL. Each case names a field group.',
        title,
      )
  }
}

export function readExport(wxr: WxrIndex, {fieldTypes}: SiteOptions): ExportHooks {
  const reader = new FlatMetaReader(wxr, fieldTypes)
  const roles = declaredTypes(wxr)
  return {
    roleOf: (type) => roles.get(type),
    extend(item, record) {
      if (item.kind === 'comment' || item.kind === 'author' || !record) return
      const meta = 'meta' in item ? item.meta : metaOf(record)
      item.fields = {...item.fields, ...reader.read(meta, item.kind === 'term' ? 0 : wxr.offsetOf(record))}
    },
    output(name, attributes, post) {
      if (name.startsWith('acf/')) return fieldsMarkup(reader.read(asFields(attributes.data), 0), wxr) || undefined
      const field = name === 'acf' && !attributes.post_id ? lookUp(post?.fields, asText(attributes.field)) : undefined
      if (field?.kind === 'plain') return asText(field.value)
      return field && fieldMarkup('', field, wxr)
    },
    *diagnostics(isWhole) {
      if (isWhole) yield* unexportedGroups(wxr)
      if (!reader.guessed.size) return
      yield {
        code: 'field-type-guessed',
        message:
          'The export has no definition for some ACF fields that hold numbers or ids, so their types are guessed.',
        advice: 'Name their ACF types in the `fieldTypes` option, such as {price: "number", hero: "image"}.',
        detail: [...reader.guessed].sort().join(', '),
      }
    },
  }
}
