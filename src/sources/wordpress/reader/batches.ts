import {asProblem, FatalProblem} from '../../../lib/errors.ts'
import {lookUp, withoutEmpty} from '../../../lib/values.ts'
import {DRAFTS} from '../../../model/document.ts'
import {listOption} from '../../../pipeline/options.ts'
import type {Notice} from '../../../pipeline/source.ts'
import type {SiteItem} from '../../../site/items.ts'
import {isImported, type Read} from '../../../site/reader.ts'
import {isInTrash} from '../common/values.ts'
import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {NamedType} from '../selection.ts'
import type {Comment, Item} from '../site.ts'
import {homeInGuid} from '../uploads.ts'
import {type Context, linkedItem, type ReaderState} from './fields.ts'
import {isWithheld, readAuthor, readComment, readPost, readSettings, readTerm} from './items.ts'
import {Lookups} from './lookups.ts'
import {pagesFor, readMenu} from './menus.ts'

/** Meta that the reader has used, or that is WordPress's bookkeeping. */
const ACCOUNTED_FOR = /^(_edit_(last|lock)|_thumbnail_id|_wp_old_(slug|date)|_(ping|enclose)me|_oembed_\w+|footnotes)$/
/** So many items go ahead of the first batch, so that uploads begin while the rest are converted. */
const FIRST_ITEMS = 10

function splitByPlugins(item: Item): Item[] {
  if (item.kind !== 'post' || item.failure) return [item]
  return firstAnswer(PLUGINS, (plugin) => plugin.split?.(item)) ?? [item]
}

function failureOf(type: string, item: Item, error: unknown): Notice {
  const id = item.kind === 'settings' ? type : `${type}-${item.id}`
  const isDraft = item.kind === 'post' && (item.hasPassword || item.status !== 'publish')
  const label = 'title' in item ? `${id} “${item.title}”` : id
  const problem = asProblem(error, 'Run the command again.')
  return {kind: 'failed', type, label, problem, id: isDraft ? DRAFTS + id : id}
}

function commentOrNotices(comment: Comment, context: Context): SiteItem | Notice[] {
  const {site, types, lookups, progress} = context
  const {id, postId, skipReason} = comment
  const skipped = (reason: string): Notice => ({kind: 'skipped', type: 'comment', id: `comment-${id}`, reason})
  if (skipReason) return [skipped(skipReason)]
  const listing = lookups.get('post', postId)
  if (listing) return readComment(comment, linkedItem(listing, types), context)
  // A post that this run has read needs no look-up, which the site may refuse.
  for (const {kind, documentType: type} of types)
    if (kind === 'post' && progress?.outcomeOf(`${type}-${postId}`))
      return readComment(comment, {type, id: `${type}-${postId}`}, context)
  const notices = [skipped('on something that is not imported')]
  const refusal = site.refusalOf?.('post', postId)
  const detail = `The comments on post ${postId} are not imported`
  return refusal ? [{kind: 'warning', warning: {...refusal, detail}}, ...notices] : notices
}

/** The site's item, or the notices that say why there is none. */
function itemOrNotices(type: string, context: Context): SiteItem | Notice[] {
  const {item, types, selection, options} = context
  if (item.kind === 'post' && isInTrash(item))
    return [
      {kind: 'skipped', type, id: `${type}-${item.id}`, reason: 'in the trash', title: item.title, isHidden: true},
    ]
  if ('failure' in item) return [failureOf(type, item, item.failure)]
  const named = types.find(({documentType}) => documentType === type) as NamedType
  switch (item.kind) {
    case 'post':
      return readPost(item, named, context)
    case 'term':
      return readTerm(item, named, context)
    case 'author':
      return readAuthor(item, context)
    case 'menu':
      return readMenu(item, context)
    case 'settings':
      return readSettings(item, selection.isWhole && !lookUp(options.transform, type), context)
    case 'comment':
      return commentOrNotices(item, context)
  }
}

function revised(siteItem: SiteItem, {item, warnings, gaps}: Context): SiteItem {
  if (item.kind === 'post') return {...siteItem, raw: item, warnings, gaps}
  // The two items share values, and `transform` must get WordPress's as they were.
  const raw = structuredClone(item)
  for (const plugin of PLUGINS) plugin.revise?.(siteItem, warnings)
  return {...siteItem, raw, warnings, gaps}
}

function noteImported({type, sourceId, raw}: SiteItem, state: ReaderState): void {
  const {options, limit, importedTypes, commentedPosts, metaLeftBehind} = state
  const item = raw as Item
  importedTypes.add(type)
  if (limit && item.kind === 'post' && !item.splitFrom && !isWithheld(item)) commentedPosts.push(sourceId)
  if (item.kind !== 'post' && item.kind !== 'term') return
  const named = listOption(options.meta)
  for (const key of Object.keys(withoutEmpty(item.meta))) {
    const isUsed = ACCOUNTED_FOR.test(key) || PLUGINS.some((plugin) => plugin.ownsMeta?.(key, item.meta))
    if (!isUsed && !named.includes(key)) metaLeftBehind.set(key, (metaLeftBehind.get(key) ?? 0) + 1)
  }
}

function* readBatch(
  type: string,
  items: Item[],
  state: ReaderState,
  fetched: Pick<Context, 'lookups' | 'pages'>,
): Generator<Read> {
  const {aliases} = state.site
  const isFirst = !state.hasGivenItems
  state.hasGivenItems ||= items.length > 0
  const read: SiteItem[] = []
  for (const item of items) {
    const home = item.kind === 'post' && homeInGuid(item.guid ?? '')
    if (home && !aliases.includes(home)) aliases.push(home)
    const context: Context = {...state, ...fetched, item, warnings: [], gaps: []}
    try {
      const result = itemOrNotices(type, context)
      if (Array.isArray(result)) yield* result
      else read.push(revised(result, context))
    } catch (error) {
      yield failureOf(type, item, error)
    }
  }
  const first = isFirst ? read.splice(0, FIRST_ITEMS) : []
  for (const batch of [first, read].filter(({length}) => length > 0)) {
    yield {kind: 'items', items: batch}
    for (const item of batch) if (isImported(state.progress?.outcomeOf(item.id))) noteImported(item, state)
  }
}

/** Fetches what a batch refers to. Its items are read only when the result is iterated, after the earlier batches. */
export async function fetchForBatch(type: string, given: Item[], state: ReaderState): Promise<Iterable<Read>> {
  state.hasTranslations ||= given.some((item) => 'translations' in item && item.translations)
  const items = given.flatMap(splitByPlugins)
  const pages = await pagesFor(items, state.site)
  state.links.lookAhead(given.filter((item) => item.kind === 'post'))
  try {
    const lookups = await Lookups.fetchFor(items, state.site)
    return readBatch(type, items, state, {lookups, pages})
  } catch (error) {
    if (error instanceof FatalProblem) throw error
    // Written without what they refer to, these items would look complete and be wrong.
    return items.map((item) => failureOf(type, item, error))
  }
}
