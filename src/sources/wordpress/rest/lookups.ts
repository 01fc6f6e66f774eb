import {FatalProblem, Problem} from '../../../lib/errors.ts'
import {asFields, asText} from '../../../lib/values.ts'
import type {Removal} from '../../../pipeline/source.ts'
import {isCoreType} from '../common/roles.ts'
import type {Listing, ListingQuery, RemovableType, Site, Subject} from '../site.ts'
import type {Api} from './api.ts'
import {ANY_STATUS} from './collection-reader.ts'
import type {Collection} from './collections.ts'
import {COMMENTS} from './content.ts'
import {collectionOf, type RestContext} from './context.ts'
import {bodyOf, LISTING_FIELDS, toListing} from './items.ts'
import {collect, fetchItems, type ListOptions} from './lists.ts'
import {problemWith} from './problems.ts'

const BLOCKS = 'wp/v2/blocks'

/** The posts and terms that links lead to. A slug or an id does not tell its type, so each collection is asked. */
export async function findListings(
  {types, reader, refusals}: RestContext,
  {slugs, postIds = [], termIds = [], type}: ListingQuery,
): Promise<Listing[]> {
  async function findIn({kind, name, route}: Collection, subject: Subject, chosen: ListOptions): Promise<Listing[]> {
    const onRefusal = refusals.handler(route, subject, chosen.ids ?? chosen.slugs ?? [name])
    const signedIn = kind === 'post' ? ANY_STATUS : undefined
    const answers = await collect(
      reader.list(route, {...chosen, query: {_fields: LISTING_FIELDS}, signedIn}),
      (problem) => {
        // Many plugins close their types to the public, and no link leads to those.
        if (isCoreType(name) || !reader.closedRoutes.has(route)) onRefusal(problem)
      },
    )
    return answers.map((answer) => toListing(answer, {kind, name}))
  }
  const searches = types.flatMap((collection) => {
    const {kind, name} = collection
    if (type) return kind === 'post' && name === type ? findIn(collection, slugs ? 'slug' : 'list', {slugs}) : []
    const ids = kind === 'post' ? postIds : termIds
    return [findIn(collection, 'slug', {slugs: slugs ?? []}), findIn(collection, kind, {ids})]
  })
  return (await Promise.all(searches)).flat()
}

/** The stored content of the reusable blocks with these ids. */
export async function findReusableBlocks({api, refusals}: RestContext, ids: string[]): Promise<Map<string, string>> {
  const blocks = await fetchItems(api, BLOCKS, {ids}, refusals.handler(BLOCKS, 'block', ids))
  const shown = blocks.filter(({content}) => !asFields(content).protected)
  return new Map(shown.map(({id, content}) => [asText(id), bodyOf(content).stored ?? '']))
}

/** Only an item's own route tells whether it is hidden or deleted. Returns a `Problem` if the site does not tell. */
async function probe(api: Api, url: string, isListOpen: boolean): Promise<Removal | Problem | undefined> {
  const answer = await api.get(url, {_fields: 'id,status'})
  const {status, code, data} = answer
  const state = asText(asFields(data).status)
  if (/_invalid(_id)?$/.test(code) && status === 404) return 'gone'
  if (status === 200 && asFields(data).id !== undefined) {
    if (state === 'trash' || state === 'spam') return 'trashed'
    return ['', 'publish', 'approved'].includes(state) ? undefined : 'hidden'
  }
  // Plugins close whole routes with the error codes that WordPress has for one private item.
  return isListOpen && ['rest_forbidden', 'rest_cannot_read'].includes(code) ? 'hidden' : problemWith(answer)
}

/** What became of the items that a run did not meet. */
export async function readRemovals(
  context: RestContext,
  type: RemovableType,
  ids: string[],
): ReturnType<Site['removals']> {
  const {api, reader, editsAll, menusAreClosed} = context
  if (type.kind === 'author' || type.kind === 'menu') {
    const seesAll = editsAll && !menusAreClosed && !(type.kind === 'author' && reader.hasClosedLists)
    return new Map(seesAll ? ids.map((id) => [id, 'gone']) : [])
  }
  const route = type.kind === 'comment' ? COMMENTS : collectionOf(context, type.kind, type.name).route
  let isListOpen = true
  const listed = await collect(reader.list(route, {query: {_fields: 'id'}, ids}), () => (isListOpen = false))
  const present = new Set(listed.map(({id}) => asText(id)))
  const removals = new Map<string, Removal | Problem>()
  async function ask(id: string): Promise<void> {
    const removal = await probe(api, `${route}/${id}`, isListOpen).catch((error: unknown) => {
      if (error instanceof Problem && !(error instanceof FatalProblem)) return error
      throw error
    })
    if (removal) removals.set(id, removal)
  }
  await Promise.all(ids.filter((id) => !present.has(id)).map(ask))
  return removals
}
