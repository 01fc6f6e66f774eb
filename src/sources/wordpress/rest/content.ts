import {chunks, type Fields} from '../../../lib/values.ts'
import {hasChangedSince} from '../common/dates.ts'
import {type Batch, ClosedRoute, type Comment, type Filter, type Post, type Term} from '../site.ts'
import {ANY_STATUS} from './collection-reader.ts'
import type {Collection} from './collections.ts'
import type {RestContext} from './context.ts'
import {COMMENT_FIELDS, toComment, toPost, toTerm} from './items.ts'
import {newestIds} from './newest.ts'

export const COMMENTS = 'wp/v2/comments'
/** Small enough that uploads begin soon and a cheap host can render it. */
const POSTS_PER_PAGE = 50

/** An hour before `since`: WordPress compares with site time, which repeats an hour each autumn. */
const withMargin = (since: Date): string => new Date(since.getTime() - 3_600_000).toISOString().replace(/\.\d+/, '')

/** Turns a collection's answers into items with the plugins' additions, and remembers if its route is closed. */
async function* toItems<T extends Post | Term>(
  {plugins, reader}: RestContext,
  {route, doubt}: Collection,
  batches: AsyncIterable<Batch<Fields>>,
  toItem: (answer: Fields) => T,
): AsyncGenerator<Batch<T>> {
  try {
    if (doubt) throw doubt
    for await (const batch of batches)
      yield {...batch, items: await plugins.extend(batch.items.map(toItem), batch.items, route)}
  } catch (error) {
    if (error instanceof ClosedRoute) reader.closedRoutes.add(route)
    throw error
  }
}

export async function* readPosts(
  context: RestContext,
  collection: Collection,
  {ids, since, limit}: Filter,
): AsyncGenerator<Batch<Post>> {
  const {reader, types} = context
  const {name: type, route} = collection
  const signedIn = {...ANY_STATUS, context: 'edit'}
  const after = since && withMargin(since)
  // A scheduled post that goes live keeps its modification date.
  const queries = after ? [{modified_after: after}, {after}] : [{}]
  if (limit) {
    const counts = (answer: Fields): boolean => hasChangedSince(toPost(answer, type, []), since)
    const lists = queries.map((query) => reader.listNewest(route, {query, signedIn, limit, by: 'date', counts}))
    const newest = await newestIds(lists, limit)
    yield {items: [], total: newest.length}
    return yield* readPosts(context, collection, {ids: newest})
  }
  const taxonomies = types.filter(({postTypes}) => postTypes.includes(type))
  const seen = new Set<string>()
  for (const query of queries) {
    const answers = reader.list(route, {query, signedIn, ids, pageSize: POSTS_PER_PAGE})
    for await (const batch of toItems(context, collection, answers, (answer) => toPost(answer, type, taxonomies))) {
      const items = batch.items.filter((post) => hasChangedSince(post, since) && !seen.has(post.id))
      if (after) for (const {id} of items) seen.add(id)
      yield {...batch, items}
    }
  }
}

export async function* readTerms(
  context: RestContext,
  collection: Collection,
  {ids, limit}: Filter,
): AsyncGenerator<Batch<Term>> {
  const {name, route} = collection
  const newest = limit ? await newestIds([context.reader.listNewest(route, {limit, by: 'id'})], limit) : undefined
  if (newest) yield {items: [], total: newest.length}
  const answers = context.reader.list(route, {ids: newest ?? ids})
  yield* toItems(context, collection, answers, (answer) => toTerm(answer, name))
}

/** `unlisted` are the comments that plugins keep out of WordPress's list, such as a shop's reviews. */
export async function* readComments(
  context: RestContext,
  unlisted: Comment[],
  {ids, since, limit, postIds}: Filter,
): AsyncGenerator<Batch<Comment>> {
  const {reader} = context
  const signedIn = {context: 'edit'}
  const after = since && withMargin(since)
  const isRecent = ({date}: Comment): boolean => hasChangedSince({modified: date}, since)
  const fromPlugins = unlisted
    .filter(isRecent)
    .filter(({id, postId}) => (ids?.includes(id) ?? true) && (postIds?.includes(postId) ?? true))
  if (limit) {
    const counts = (answer: Fields): boolean => isRecent(toComment(answer))
    const queries = postIds ? [...chunks(postIds, 100)].map((group) => ({after, post: group.join()})) : [{after}]
    const lists = queries.map((query) => reader.listNewest(COMMENTS, {query, signedIn, limit, by: 'date', counts}))
    const newest = await newestIds([...lists, [{items: fromPlugins.map(({id, date}) => ({id, date}))}]], limit)
    yield {items: [], total: newest.length}
    return yield* readComments(context, unlisted, {ids: newest})
  }
  // These go first, since WordPress may list reviews too, without their ratings.
  if (fromPlugins.length) yield {items: fromPlugins}
  for await (const batch of reader.list(COMMENTS, {query: {after, _fields: COMMENT_FIELDS}, signedIn, ids}))
    yield {...batch, items: batch.items.map(toComment).filter(isRecent)}
}
