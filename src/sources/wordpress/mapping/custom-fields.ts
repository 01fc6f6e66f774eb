import {camelCase} from '../../../lib/text.ts'
import {type Fields, withoutEmpty} from '../../../lib/values.ts'
import type {AssetKind} from '../../../model/document.ts'
import {listOption} from '../../../pipeline/options.ts'
import {displacedName, distinctlyNamed, toStorable} from '../../../site/field-names.ts'
import {ifAllowed, isAllowed, withoutSecretFields} from '../../../site/secrets.ts'
import {fullerReading} from '../advice.ts'
import {PLUGINS} from '../plugins/index.ts'
import type {FieldValue, Item, Post, Term} from '../site.ts'
import {kindOf} from '../uploads.ts'
import {type MappingContext, toPortableText} from './context.ts'
import {assetObject} from './media.ts'

/** Meta that the mapping has used, or that is WordPress's bookkeeping. */
const ACCOUNTED_FOR = /^(_edit_(last|lock)|_thumbnail_id|_wp_old_(slug|date)|_(ping|enclose)me|_oembed_\w+|footnotes)$/

export function attachmentValue<Kind extends AssetKind>(
  id: string,
  kind: Kind | undefined,
  context: MappingContext,
): {_type: Kind; _sanityAsset: string; alt?: string} | undefined {
  const attachment = context.lookups.attachment(id)
  if (attachment) {
    const type = kind ?? (kindOf(attachment.url) as Kind)
    return withoutEmpty({...assetObject(type, attachment.url), alt: type === 'image' ? attachment.alt : ''})
  }
  if (context.site.refusalOf?.('attachment', id)) return undefined
  context.warnings.push({
    code: 'missing-attachment',
    message: 'A featured image or a field names an attachment that the source does not show.',
    advice: `If it was not deleted, ${fullerReading(context.site)}.`,
    detail: `Attachment ${id}`,
  })
  return undefined
}

function fieldValue(name: string, field: FieldValue, item: Item, context: MappingContext): unknown {
  const {lookups, references, warnings} = context
  switch (field.kind) {
    case 'plain':
      return toStorable(withoutSecretFields(name, field.value, context))
    case 'private':
      return ifAllowed(name, field.value, context)
    case 'hidden':
      if (isAllowed(name, context.options)) return fieldValue(name, field.field, item, context)
      warnings.push({
        code: 'hidden-field',
        name,
        message: `The field "${name}" still has a value where its conditions hide it from editors. That value is not stored.`,
        advice: `If the site shows it, add --allow-field ${name}.`,
      })
      return undefined
    case 'html':
      return toPortableText({stored: field.html}, item, context)
    case 'image':
    case 'file':
      return attachmentValue(field.id, field.kind, context)
    case 'user':
      return references.strong('author', field.id)
    case 'list':
      // Rows get a type, which Sanity needs to tell them apart.
      return field.items
        .map((row) =>
          fieldValue(name, row.kind === 'object' ? {...row, type: row.type ?? `${name} item`} : row, item, context),
        )
        .filter((row) => row !== undefined)
    case 'object':
      return withoutEmpty({_type: field.type && rowType(field.type), ...fieldValues(field.fields, item, context)})
  }
  const listing = lookups.listing(field.kind, field.id)
  if (listing) return references.to(listing)
  if (field.kind === 'post' && lookups.attachment(field.id)) return attachmentValue(field.id, undefined, context)
  if (context.site.refusalOf?.(field.kind, field.id)) return undefined
  warnings.push({
    code: 'missing-relation',
    name,
    message: `The field "${name}" points at something that the source does not show.`,
    advice: `If it was not deleted, ${fullerReading(context.site)}.`,
    detail: `Id ${field.id}`,
  })
  return undefined
}

/** Some names, such as `text` and `post`, belong to Sanity's types or to documents. */
function rowType(name: string): string {
  const type = camelCase(name)
  return /^(array|block|boolean|date|datetime|document|email|file|geopoint|image|number|object|reference|slug|span|string|text|url|post|page|author|category|tag|comment|menu)$/.test(
    type,
  )
    ? `${type}Layout`
    : type
}

function fieldValues(fields: Record<string, FieldValue>, item: Item, context: MappingContext): Fields {
  const entries = distinctlyNamed(Object.entries(fields)).map(([name, field, original]) => [
    name,
    fieldValue(original, field, item, context),
  ])
  return withoutEmpty(Object.fromEntries(entries))
}

/** Custom fields as a document holds them. A name in `taken` gets a prefix. */
export function namedFields(
  fields: Record<string, FieldValue>,
  taken: string[],
  item: Item,
  context: MappingContext,
): Fields {
  const entries = Object.entries(fieldValues(fields, item, context)).map(([name, value]) => [
    [...taken, 'meta', 'imported'].includes(name) ? displacedName(name) : name,
    value,
  ])
  return Object.fromEntries(entries)
}

/** The custom fields, and the meta that the user has named. */
export function customFields(item: Post | Term, taken: string[], context: MappingContext): Fields {
  const named = listOption(context.options.meta).filter(
    (key) => Object.hasOwn(item.meta, key) && !Object.hasOwn(item.fields, key),
  )
  const meta = toStorable(withoutEmpty(Object.fromEntries(named.map((key) => [key, item.meta[key]])))) as Fields
  return {...namedFields(item.fields, taken, item, context), meta: Object.keys(meta).length ? meta : undefined}
}

export function metaLeftBehind({meta}: Post | Term, named: string[]): string[] {
  const isPlugins = (key: string): boolean => PLUGINS.some((plugin) => plugin.ownsMeta?.(key, meta))
  return Object.keys(withoutEmpty(meta)).filter(
    (key) => !ACCOUNTED_FOR.test(key) && !isPlugins(key) && !named.includes(key),
  )
}
