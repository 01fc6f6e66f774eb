import {camelCase} from '../../../lib/text.ts'
import {asList, type Fields, objectsIn, unique} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Document} from '../../../model/document.ts'
import {listOption} from '../../../pipeline/options.ts'
import {isSourceMarkup} from '../../../pipeline/unseen/text.ts'
import {displacedName} from '../../../site/field-names.ts'
import type {WordPressOptions} from '../options.ts'
import type {Item, Post, Site, Term} from '../site.ts'
import type {Missed} from './lookups.ts'

/** What was not seen of one item, by the names that its document has before `transform` and `map`. */
export interface BlindSpots {
  /** Fields that this way of reading does not show, or not all of. */
  hidden: string[]
  /** Fields that a refused look-up would have filled. */
  refused: string[]
  /** Fields for which the site has defaults, which an export lacks. */
  defaults: string[]
  /** The warnings of the look-ups that were refused. */
  refusals: Warning[]
  /** The ids of related items that were not found. */
  relatedIds: string[]
  /** Custom fields came without the formats that tell their types. */
  isUntyped: boolean
  /** The featured image came by its URL alone. */
  lacksAlt: boolean
  /** The body holds shortcodes or block comments in place of what they stand for. */
  lacksOutput: boolean
}

/** The fields of posts and terms, which custom fields cannot displace. */
export const BUILT_IN =
  'title name slug date modified status passwordProtected content excerpt description featuredMedia sticky author parent order seo language categories tags meta'.split(
    ' ',
  )

/** What a document may call custom fields. */
export function documentNames(customNames: string[]): string[] {
  return customNames
    .flatMap((name) => [camelCase(name), displacedName(name)])
    .filter((name) => !BUILT_IN.includes(name))
}

/** The fields whose value depends on the item or attachment with this id. */
function fieldsNaming({subject, id}: Missed, item: Item): string[] {
  if (item.kind === 'menu') return ['items']
  if (item.kind === 'settings') {
    const named =
      subject === 'post'
        ? {frontPage: item.frontPageId, postsPage: item.postsPageId}
        : {logo: item.logoId, icon: item.iconId}
    return Object.entries(named).flatMap(([field, own]) => (own === id ? field : []))
  }
  const custom = Object.entries(item.fields ?? {}).flatMap(([name, field]) =>
    objectsIn(field, (value) => value.id === id).length ? name : [],
  )
  const isFeatured = subject === 'attachment' && item.kind === 'post' && item.featuredMediaId === id
  return [...documentNames(custom), ...(isFeatured && !item.featuredMediaUrl ? ['featuredMedia'] : [])]
}

/** What the API leaves out of every post and term, unless a plugin adds it. */
function absentFromRest(item: Post | Term, options: WordPressOptions): string[] {
  const meta = listOption(options.meta).filter((key) => !Object.hasOwn(item.meta, key))
  return [
    ...(item.seo ? [] : ['seo']),
    ...(item.kind === 'post' && !item.primaryCategoryId ? ['primaryCategory'] : []),
    ...(item.kind === 'post' ? (item.unsupported ?? []) : []),
    ...meta.map((key) => `meta.${camelCase(key)}`),
  ]
}

const holdsSource = (document: Fields): boolean => objectsIn(asList(document.content), isSourceMarkup).length > 0

export function findBlindSpots(
  item: Item,
  document: Document,
  missed: Missed[],
  site: Site,
  options: WordPressOptions,
): BlindSpots {
  const featured = item.kind === 'post' && item.featuredMediaUrl ? item.featuredMediaId : undefined
  const spots: BlindSpots = {
    hidden: [],
    refused: [],
    defaults: [],
    refusals: [],
    relatedIds: [],
    isUntyped: false,
    lacksAlt: missed.some(({subject, id}) => subject === 'attachment' && id === featured),
    lacksOutput: holdsSource(document),
  }
  function refuse(refusal: Warning | undefined, fields: string[]): boolean {
    if (refusal) spots.refused.push(...fields)
    if (refusal) spots.refusals = unique([...spots.refusals, refusal])
    return refusal !== undefined
  }

  for (const one of missed) {
    const {subject, id} = one
    const fields = fieldsNaming(one, item)
    if (subject === 'attachment' && id === featured && !fields.length) continue
    const isRelated = site.isRemote && (subject === 'post' || subject === 'term')
    if (isRelated) spots.relatedIds.push(id)
    if (!refuse(site.refusalOf?.(subject, id), fields) && (isRelated || site.withholds?.(id)))
      spots.hidden.push(...fields)
  }
  for (const {fields, refusal, isUntyped = false} of item.kind === 'menu' ? [] : (item.gaps ?? [])) {
    if (!refuse(refusal, isUntyped ? documentNames(fields) : fields)) spots.hidden.push(...fields)
    spots.isUntyped ||= isUntyped
  }
  if (item.kind === 'author' && item.description === undefined)
    spots.hidden.push('slug', 'url', 'description', 'avatar')
  if (item.kind === 'author' && item.name === undefined && !site.isHosted)
    refuse(site.refusalOf?.('author', item.id), ['name'])
  if (item.kind === 'menu') {
    refuse(site.refusalOf?.('menu', item.id), ['items'])
    if (objectsIn(item.items, ({listsPages}) => listsPages === true).length)
      refuse(site.refusalOf?.('list', 'page'), ['items'])
  }
  if (item.kind !== 'post' && item.kind !== 'term') return spots

  if (!item.language) spots.hidden.push('language')
  if (site.isRemote) spots.hidden.push(...absentFromRest(item, options))
  else spots.defaults.push('seo')
  if (item.kind === 'post' && item.parentId && spots.relatedIds.includes(item.parentId)) spots.hidden.push('parent')
  return spots
}
