import {unique} from '../../../lib/values.ts'
import type {Notice} from '../../../pipeline/source.ts'
import {isMenuOrMedia, skipReason, UNUSED_MEDIA} from '../common/roles.ts'
import {fetchAnswer, type Query} from './api.ts'
import {COMMENTS} from './content.ts'
import type {RestContext} from './context.ts'
import {MEDIA} from './library.ts'

/** The total comes in a header. */
export const COUNT_ONLY = {per_page: 1, _fields: 'id'}

function noteOnAccess({api, capabilities, editsAll, reader, menusAreClosed}: RestContext): string | undefined {
  if (api.isHosted)
    return 'WordPress.com shows only what is public. An export file would add unpublished posts, menus, and the media library’s titles and alternative texts.'
  if (!capabilities)
    return 'Read without credentials. WP_USER and WP_APP_PASSWORD would add drafts, private, scheduled and protected posts, classic menus, and content as stored.'
  if (!editsAll || reader.publicOnlyRoutes.size || menusAreClosed)
    return 'This user may not edit everything, so unpublished content or menus may be missing. An administrator’s credentials would add them.'
  return undefined
}

/** What this caller could not see of the site. */
function* accessDiagnostics(context: RestContext): Generator<Notice> {
  // Images in a text arrive without the library, but not their titles and credits. WordPress.com never shows its library.
  const refusal = context.api.isHosted ? undefined : context.refusals.unreportedAt(MEDIA)
  if (refusal) yield {kind: 'warning', warning: refusal}
  const note = noteOnAccess(context)
  if (note) yield {kind: 'note', text: note}
  const text =
    'An export file would add what REST never shows: types and custom fields that are not in the API, most meta, and old slugs.'
  yield {kind: 'note', text}
  if (!context.isClosed) return
  const message = 'The site’s API answers only with credentials. Its published posts and pages are taken to be public.'
  const advice = 'If the site itself is private, as an intranet is, make the dataset private.'
  yield {kind: 'warning', warning: {code: 'api-closed', message, advice}}
}

/** Counts what the API has and a whole run leaves out. */
function countSkipped({api, capabilities, allTypes}: RestContext, attachmentsUsed: number): Promise<Notice[]> {
  async function count(type: string, reason: string, route: string, query: Query = {}, used = 0): Promise<Notice> {
    const answer = await api.get(route, {...query, ...COUNT_ONLY}, 0).catch(() => undefined)
    return {kind: 'skipped', type, reason, count: (Number(answer?.header('x-wp-total')) || 0) - used}
  }
  // Of WordPress's internal types, only reusable blocks and menu items have a plain list, and only with credentials.
  const hasList = (name: string): boolean =>
    !/^(wp|nav)_/.test(name) || Boolean(capabilities && /block|item/.test(name))
  const counts = allTypes.flatMap(({name, route, skipReason}) =>
    skipReason && !isMenuOrMedia(name) && hasList(name) ? count(name, skipReason, route) : [],
  )
  counts.push(count('media', UNUSED_MEDIA, MEDIA, {}, attachmentsUsed))
  if (capabilities?.moderate_comments) {
    counts.push(count('comment', 'not approved', COMMENTS, {status: 'hold'}))
    for (const type of ['pingback', 'trackback'])
      counts.push(count('comment', `of the type ${type}`, COMMENTS, {type, status: 'all'}))
  }
  return Promise.all(counts)
}

/** A type that is not in the REST API still shows in WordPress's own sitemap. */
async function typesNotInApi({api, http, home, plugins, allTypes, choice}: RestContext): Promise<Notice[]> {
  if (new URL(api.root).origin !== new URL(home).origin) return []
  const answer = await fetchAnswer(http, `${home}/?sitemap=index`, {retries: 0}).catch(() => undefined)
  const links = answer?.text.matchAll(/wp-sitemap-(?:posts|taxonomies)-([\w-]+)-\d+\.xml|sitemap-subtype=([\w-]+)/g)
  const names = unique([...(links ?? [])].map(([, pretty, plain]) => pretty ?? plain ?? ''))
  return names
    .filter((name) => !skipReason(name, plugins.roleOf(name), choice) && !allTypes.some((type) => type.name === name))
    .map((name) => {
      const message = `The site publishes the type "${name}", but not in its REST API, so none of it was imported.`
      const advice = 'Import an export file instead (Tools → Export).'
      return {kind: 'warning', warning: {code: 'type-not-in-rest', name, message, advice}}
    })
}

export async function* diagnostics(context: RestContext, isWhole: boolean, mediaUsed: number): AsyncGenerator<Notice> {
  yield* accessDiagnostics(context)
  if (isWhole) {
    const [missingTypes, skipped] = await Promise.all([typesNotInApi(context), countSkipped(context, mediaUsed)])
    yield* [...skipped, ...missingTypes]
  }
  yield* context.plugins.diagnostics(isWhole)
}
