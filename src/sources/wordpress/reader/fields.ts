import {asObjects, asText, lookUp, parseJson} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {AssetKind} from '../../../model/document.ts'
import type {CustomFields, ItemGap, LinkedItem, RichText, FieldValue as SiteValue, Upload} from '../../../site/items.ts'
import type {Progress} from '../../../site/reader.ts'
import {isAllowed} from '../../../site/secrets.ts'
import type {WordPressOptions} from '../options.ts'
import {PLAIN_SHORTCODES} from '../plugins/index.ts'
import type {NamedType, Plan} from '../selection.ts'
import type {Attachment, Body, FieldValue, Item, Listing, Site, Subject} from '../site.ts'
import {kindOf} from '../uploads.ts'
import type {LinkResolver} from './links.ts'
import type {Found, Lookups} from './lookups.ts'
import type {MediaResolver} from './media.ts'

/** What the reading of one site works with, and what it learns on the way. */
export interface ReaderState extends Plan {
  site: Site
  options: WordPressOptions
  media: MediaResolver
  links: LinkResolver
  /** Set when the reading begins. */
  progress?: Progress
  /** The document types of which an item was imported, and those whose list was refused. */
  importedTypes: Set<string>
  closedTypes: Set<string>
  /** Some list has given an item, whatever became of that. */
  hasGivenItems?: boolean
  /** The source has linked some post or term to its translations. */
  hasTranslations?: boolean
  /** In a trial, the ids of the imported posts whose comments this caller may read. */
  commentedPosts: string[]
  /** How many imported items have each meta key that is not stored. */
  metaLeftBehind: Map<string, number>
}

/** The same for one item. */
export interface Context extends ReaderState {
  item: Item
  lookups: Lookups
  /** The public pages, if a menu of the batch lists them. */
  pages: Listing[]
  warnings: Warning[]
  gaps: ItemGap[]
}

/** The fields of the document that a look-up fills. */
export type Filled = Pick<ItemGap, 'fields' | 'isCustom'>

/** The ways to see more of a site. WordPress.com takes no application password. */
export function fullerReading({isHosted}: Site): string {
  return `import from an export of all content${isHosted ? '' : ', or with credentials'}`
}

export function linkedItem({kind, type, id}: Listing, types: NamedType[]): LinkedItem {
  const documentType = types.find((named) => named.kind === kind && named.name === type)?.documentType ?? type
  return {type: documentType, id: `${documentType}-${id}`, isEntry: kind === 'post'}
}

/** Notes a gap where what was not found may be there all the same. Returns whether the site refused to say. */
export function noteMiss(subject: Subject, id: string, filled: Filled, {site, warnings, gaps}: Context): boolean {
  const refusal = site.refusalOf?.(subject, id)
  const mayBeHidden = subject === 'post' || subject === 'term' ? site.isRemote : site.withholds?.(id)
  if (refusal) warnings.push(refusal)
  if (refusal || mayBeHidden) gaps.push({...filled, kind: 'partial', isRefused: refusal !== undefined})
  return refusal !== undefined
}

/** What a look-up has found. A miss is noted. */
export function find<K extends keyof Found>(
  kind: K,
  id: string,
  filled: Filled,
  context: Context,
): Found[K] | undefined {
  const found = context.lookups.get(kind, id)
  if (!found || (Array.isArray(found) && !found.length)) noteMiss(kind, id, filled, context)
  return found
}

function uploadOf<Kind extends AssetKind>({url, alt}: Attachment, kind: Kind): Upload<Kind> {
  return {kind, url, alt: kind === 'image' ? alt : undefined}
}

export function findUpload<Kind extends AssetKind>(
  id: string,
  kind: Kind,
  filled: Filled,
  context: Context,
): Upload<Kind> | undefined {
  const attachment = context.lookups.get('attachment', id)
  if (attachment) return uploadOf(attachment, kind)
  if (noteMiss('attachment', id, filled, context)) return undefined
  context.warnings.push({
    code: 'missing-attachment',
    message: 'A featured image or a field names an attachment that the source does not show.',
    advice: `If it was not deleted, ${fullerReading(context.site)}.`,
    detail: `Attachment ${id}`,
  })
  return undefined
}

function converterLookups(context: Context): RichText['lookups'] {
  const {item, site, warnings, gaps} = context
  const post = item.kind === 'post' ? item : undefined
  const filled = {fields: []}
  const attachment = (id: string): Attachment | undefined => find('attachment', id, filled, context)
  return {
    attachment: (id) => attachment(String(id)),
    attachedMedia: () => find('attached', item.id, filled, context)?.map(({id}) => Number(id)),
    reusableBlock: (id) => find('block', String(id), filled, context),
    meta: (key) => post && asText(lookUp(post.meta, key)),
    output: (name, attributes) => site.output?.(name, attributes, post, warnings),
    featuredImage: () => (post?.featuredMediaId ? attachment(post.featuredMediaId) : undefined),
    footnotes() {
      const notes = parseJson(asText(post?.meta.footnotes))
      if (notes) return asObjects(notes).map(({id, content}) => ({id: asText(id), content: asText(content)}))
      // Only an export has the footnotes' text on every WordPress.
      if (site.isRemote) gaps.push({kind: 'rendered', fields: ['content']})
      return undefined
    },
  }
}

/** Stored content where there is some, with the rendered form beside it for what plugins put out. */
export function richText({stored, rendered}: Body, context: Context): RichText {
  const {item, site, lookups} = context
  return {
    text: stored ?? rendered ?? '',
    from: stored === undefined ? 'html' : 'wordpress',
    rendered: stored === undefined ? undefined : rendered,
    baseUrl: 'link' in item && item.link && URL.canParse(item.link) ? item.link : `${site.url}/`,
    lookups: converterLookups(context),
    plainShortcodes: PLAIN_SHORTCODES,
    fetchMissed: () => lookups.fetchMissing(),
  }
}

function relation(
  name: string,
  kind: Listing['kind'],
  id: string,
  filled: Filled,
  context: Context,
): SiteValue | undefined {
  const {lookups, site, types, warnings} = context
  const listing = lookups.get(kind, id)
  if (listing) return {kind: 'reference', target: linkedItem(listing, types)}
  const attachment = kind === 'post' ? lookups.get('attachment', id) : undefined
  if (attachment) return uploadOf(attachment, kindOf(attachment.url))
  if (kind === 'post') noteMiss('attachment', id, filled, context)
  if (noteMiss(kind, id, filled, context)) return undefined
  warnings.push({
    code: 'missing-relation',
    name,
    message: `The field "${name}" points at something that the source does not show.`,
    advice: `If it was not deleted, ${fullerReading(site)}.`,
    detail: `Id ${id}`,
  })
  return undefined
}

function fieldValue(name: string, field: FieldValue, filled: Filled, context: Context): SiteValue | undefined {
  switch (field.kind) {
    case 'plain':
    case 'private':
      return field
    case 'hidden':
      if (isAllowed(name, context.options)) return fieldValue(name, field.field, filled, context)
      context.warnings.push({
        code: 'hidden-field',
        name,
        message: `The field "${name}" still has a value where its conditions hide it from editors. That value is not stored.`,
        advice: `If the site shows it, add --allow-field ${name}.`,
      })
      return undefined
    case 'html':
      return {kind: 'richText', richText: richText({stored: field.html}, context)}
    case 'image':
    case 'file':
      return findUpload(field.id, field.kind, filled, context)
    case 'user':
      return {kind: 'reference', target: {type: 'author', id: `author-${field.id}`}}
    case 'list':
      return {kind: 'list', items: field.items.map((row) => fieldValue(name, row, filled, context))}
    case 'object':
      return {kind: 'object', type: field.type, fields: customFields(field.fields, context, filled)}
    default:
      return relation(name, field.kind, field.id, filled, context)
  }
}

/** Custom fields with their ids looked up. `outer` is the field that they are in, unless they are the item's own. */
export function customFields(fields: Record<string, FieldValue>, context: Context, outer?: Filled): CustomFields {
  const entries = Object.entries(fields).map(([name, field]) => [
    name,
    fieldValue(name, field, outer ?? {fields: [name], isCustom: true}, context),
  ])
  return Object.fromEntries(entries)
}
