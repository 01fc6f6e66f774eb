import {unique} from '../../../lib/values.ts'
import type {Notice} from '../../../pipeline/source.ts'
import {
  CORE_TAXONOMIES,
  CORE_TYPES,
  isCoreType,
  isMenuOrMedia,
  skipReason,
  type TypeChoice,
  UNUSED_MEDIA,
  visibilityOf,
} from '../common/roles.ts'
import type {ExportPlugins} from '../plugins/site-plugins.ts'
import type {Author, ContentType} from '../site.ts'
import {authorIdOf} from './authors.ts'
import type {WxrIndex} from './wxr-index.ts'

export interface ExportTypes {
  /** The types whose items become documents. */
  imported: ContentType[]
  /** The reason for skipping each other type, by name. */
  skipped: Map<string, string>
}

/** An export does not say what its post types and taxonomies are for, or which of them are public. */
export function classifyTypes({posts, terms}: WxrIndex, plugins: ExportPlugins, choice: TypeChoice): ExportTypes {
  const imported: ContentType[] = []
  const skipped = new Map<string, string>()
  function add(kind: ContentType['kind'], name: string, inherited: {isPublic?: boolean; reason?: string} = {}): void {
    const role = plugins.roleOf(name)
    const reason = role || choice.isWanted(name) ? skipReason(name, role, choice) : inherited.reason
    const visibility = visibilityOf(name, role, choice) ?? (inherited.isPublic ? 'public' : undefined)
    if (reason) skipped.set(name, reason)
    else imported.push({kind, name, mayBePrivate: visibility !== 'public', isPrivate: visibility === 'private'})
  }

  const postTypes = unique([...posts.values()].map(({type}) => type)).sort()
  for (const name of unique([...CORE_TYPES, ...postTypes])) add('post', name)
  const publicTypes = imported.filter(({mayBePrivate}) => !mayBePrivate).map(({name}) => name)

  const taxonomies = unique(terms.rows.map(({taxonomy}) => taxonomy)).sort()
  for (const name of unique([...CORE_TAXONOMIES, ...taxonomies])) {
    // An unknown taxonomy takes after the posts that have its terms: public if any is, and skipped if all are.
    const rows = isCoreType(name) ? [] : terms.ofTaxonomy(name)
    const isPublic = rows.some(({publishedPostTypes}) => publicTypes.some((type) => publishedPostTypes.has(type)))
    const reasons = unique(rows.flatMap((row) => [...row.postTypes])).map((type) => skipped.get(type))
    add('term', name, {isPublic, reason: reasons.every(Boolean) ? reasons[0] : undefined})
  }
  return {imported, skipped}
}

/** Counts what an export holds and a whole run leaves out. `credited` are the people in a plugin's bylines. */
export function* countSkipped(
  wxr: WxrIndex,
  {skipped}: ExportTypes,
  credited: Author[],
  attachmentsUsed: number,
): Generator<Notice> {
  for (const [type, reason] of skipped) {
    const count = wxr.ofType(type).length + wxr.terms.ofTaxonomy(type).length
    if (!isMenuOrMedia(type)) yield {kind: 'skipped', type, reason, count}
  }
  const written = [...wxr.posts.values()].filter(({type, status}) => status !== 'trash' && !skipped.has(type))
  const writers = new Set(written.map(({creator}) => creator))
  const idle = [...wxr.users.keys()].filter(
    (login) => !writers.has(login) && !credited.some(({id}) => id === authorIdOf(login, wxr)),
  )
  yield {kind: 'skipped', type: 'author', reason: 'wrote nothing', count: idle.length}
  const unused = wxr.ofType('attachment').length - attachmentsUsed
  if (unused > 0) yield {kind: 'skipped', type: 'media', reason: UNUSED_MEDIA, count: unused}
}
