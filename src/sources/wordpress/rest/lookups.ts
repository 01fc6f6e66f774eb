import {asFields, asText} from '../../../lib/values.ts'
import {isCoreType} from '../common/roles.ts'
import type {Listing, ListingQuery, Subject} from '../site.ts'
import {ANY_STATUS} from './collection-reader.ts'
import type {Collection} from './collections.ts'
import type {RestContext} from './context.ts'
import {bodyOf, LISTING_FIELDS, toListing} from './items.ts'
import {collect, fetchItems, type ListOptions} from './lists.ts'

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
    return answers.map((answer) => toListing(answer, kind, name))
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
