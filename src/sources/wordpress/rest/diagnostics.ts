import type {Http} from '../../../lib/io/http.ts'
import {unique} from '../../../lib/values.ts'
import type {Entry} from '../../../pipeline/source.ts'
import {isReadElsewhere} from '../common/core-types.ts'
import {fetchAnswer, type Query} from './api.ts'
import type {Collection} from './collections.ts'
import type {Connection} from './discover.ts'

/** The total comes in a header. */
export const COUNT_ONLY = {per_page: 1, _fields: 'id'}

interface Facts {
  isWhole: boolean
  attachmentsUsed: number | undefined
  menusAreClosed: boolean
  publicOnly: string[]
  /** Whether a type that the API lacks would be imported. */
  isContent(type: string): boolean
}

/** A type that is not in the REST API still shows in WordPress's own sitemap. */
async function typesInSitemap({api, home}: Connection, http: Http): Promise<string[]> {
  if (new URL(api.root).origin !== new URL(home).origin) return []
  const answer = await fetchAnswer(http, `${home}/?sitemap=index`, {retries: 0}).catch(() => undefined)
  return unique(
    [
      ...(answer?.text ?? '').matchAll(/wp-sitemap-(?:posts|taxonomies)-([\w-]+)-\d+\.xml|sitemap-subtype=([\w-]+)/g),
    ].map(([, pretty, plain]) => pretty ?? plain ?? ''),
  )
}

/** What the REST API counts but the import leaves, and what it does not show at all. */
export async function* restDiagnostics(
  connection: Connection,
  http: Http,
  collections: Collection[],
  facts: Facts,
): AsyncGenerator<Entry> {
  const {api, capabilities} = connection
  const note = (text: string): Entry => ({kind: 'note', text})
  const warning = (code: string, message: string, advice: string, name?: string): Entry => ({
    kind: 'warning',
    warning: {code, name, message, advice},
  })
  const useExport = 'Import an export file instead (Tools → Export).'
  if (api.isHosted) {
    yield note(
      'WordPress.com shows only what is public. An export file would add unpublished posts, menus, and the media library’s titles and alternative texts.',
    )
  } else if (!capabilities) {
    yield note(
      'Read without credentials. WP_USER and WP_APP_PASSWORD would add drafts, private, scheduled and protected posts, classic menus, and content as stored.',
    )
  } else if (capabilities.edit_others_posts !== true || facts.publicOnly.length || facts.menusAreClosed) {
    yield note(
      'This user may not edit everything, so unpublished content or menus may be missing. An administrator’s credentials would add them.',
    )
  }
  yield note(
    'An export file would add what REST never shows: types and custom fields that are not in the API, most meta, and old slugs.',
  )
  if (connection.isClosed)
    yield warning(
      'api-closed',
      'The site’s API answers only with credentials. Its published posts and pages are taken to be public.',
      'If the site itself is private, as an intranet is, make the dataset private.',
    )

  if (!facts.isWhole) return

  const count = async (route: string, query: Query = {}): Promise<number> => {
    const answer = await api.get(route, {...query, ...COUNT_ONLY}, 0).catch(() => undefined)
    return Number(answer?.header('x-wp-total')) || 0
  }
  const skipped = async (type: string, reason: string, counted: Promise<number>): Promise<Entry> => ({
    kind: 'skipped',
    type,
    reason,
    count: await counted,
  })
  // Templates and styles have no plain list, and most internal types show an anonymous caller nothing.
  const internal = collections.filter(
    ({name, skipReason}) =>
      skipReason && !isReadElsewhere(name) && (!/^(wp|nav)_/.test(name) || (capabilities && /block|item/.test(name))),
  )
  const [inSitemap, ...entries] = await Promise.all([
    typesInSitemap(connection, http),
    ...internal.map(({name, route, skipReason = ''}) => skipped(name, skipReason, count(route))),
    ...(facts.attachmentsUsed === undefined
      ? []
      : [
          skipped(
            'media',
            'not used; --type=media brings them',
            count('wp/v2/media').then((total) => total - (facts.attachmentsUsed ?? 0)),
          ),
        ]),
    ...(capabilities?.moderate_comments
      ? [
          skipped('comment', 'not approved', count('wp/v2/comments', {status: 'hold'})),
          ...['pingback', 'trackback'].map((type) =>
            skipped('comment', `of the type ${type}`, count('wp/v2/comments', {type, status: 'all'})),
          ),
        ]
      : []),
  ])
  yield* entries
  for (const name of inSitemap.filter(
    (type) => facts.isContent(type) && !collections.some((collection) => collection.name === type),
  )) {
    yield warning(
      'type-not-in-rest',
      `The site publishes the type "${name}", but not in its REST API, so none of it was imported.`,
      useExport,
      name,
    )
  }
}
