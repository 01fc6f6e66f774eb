import {htmlToText} from '../../../../lib/html-text.ts'
import {asFields, asText, lookUp} from '../../../../lib/values.ts'
import type {Entry} from '../../../../pipeline/source.ts'
import {offsetOf} from '../../wxr/items.ts'
import {type Catalogue, metaOf, value} from '../../wxr/wxr-index.ts'
import {unreadContent} from '../fields.ts'
import type {ExportReading, PluginOptions, Role} from '../plugin.ts'
import {settingsOf} from './definitions.ts'
import {FlatMetaReader} from './flat-meta.ts'
import {fieldMarkup, fieldsMarkup} from './markup.ts'

/** The post types and taxonomies that were made in ACF's own screens. */
function declaredTypes(catalogue: Catalogue): Map<string, Role> {
  const cards = [...catalogue.ofType('acf-post-type'), ...catalogue.ofType('acf-taxonomy')]
  const declared = cards.filter(({status}) => status === 'publish').map((card) => settingsOf(card, catalogue))
  return new Map(
    declared.map((settings) => [
      asText(settings.post_type ?? settings.taxonomy),
      Number(settings.public) ? 'public' : 'private',
    ]),
  )
}

/** The groups whose values WordPress puts into no export. */
function* unexportedGroups(catalogue: Catalogue): Generator<Entry> {
  for (const card of catalogue.ofType('acf-field-group').filter(({status}) => status === 'publish')) {
    const places = JSON.stringify(settingsOf(card, catalogue).location ?? [])
    const title = htmlToText(value(catalogue.record(card), 'title'))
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

export function readExport(catalogue: Catalogue, {fieldTypes}: PluginOptions): ExportReading {
  const reader = new FlatMetaReader(catalogue, fieldTypes)
  const roles = declaredTypes(catalogue)
  return {
    roleOf: (type) => roles.get(type),
    extend(item, record) {
      if (item.kind === 'comment' || item.kind === 'author' || !record) return
      const fields = reader.read(
        'meta' in item ? item.meta : metaOf(record),
        item.kind === 'term' ? 0 : offsetOf(record, catalogue),
      )
      item.fields = {...item.fields, ...fields}
    },
    output(name, attributes, post) {
      if (name.startsWith('acf/'))
        return fieldsMarkup(reader.read(asFields(attributes.data), 0), catalogue) || undefined
      const field = name === 'acf' && !attributes.post_id ? lookUp(post?.fields, asText(attributes.field)) : undefined
      if (field?.kind === 'plain') return asText(field.value)
      return field && fieldMarkup('', field, catalogue)
    },
    *diagnostics(isWhole) {
      if (isWhole) yield* unexportedGroups(catalogue)
      if (!reader.guessed.size) return
      yield {
        kind: 'warning',
        warning: {
          code: 'field-type-guessed',
          message:
            'The export has no definition for some ACF fields that hold numbers or ids, so their types are guessed.',
          advice: 'Name their ACF types in the `fieldTypes` option, such as {price: "number", hero: "image"}.',
          detail: [...reader.guessed].sort().join(', '),
        },
      }
    },
  }
}
