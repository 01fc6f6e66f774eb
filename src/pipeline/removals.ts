import {publishedId} from '../model/document.ts'
import {parseVersionId} from './dataset/releases.ts'
import {isOurs} from './plan/change.ts'
import type {Run} from './run.ts'
import type {Absent, Removal} from './source.ts'
import type {Staging} from './staging.ts'

/** The source's id for a stored document that it wrote. An editor's copy or a release's version has its marker too. */
export function ownKeyOf(storedId: string, run: Run): string | undefined {
  const id = publishedId(storedId)
  const isOwn = isOurs(run.view.index.get(storedId), run) && id.startsWith(run.idPrefix) && !parseVersionId(storedId)
  return isOwn ? id.slice(run.idPrefix.length) : undefined
}

/** The documents that this source wrote earlier and did not yield now. */
function findAbsent(staging: Staging, run: Run): Absent[] {
  const absent = new Map<string, Absent>()
  for (const [storedId, {type, originId = '', madeFrom}] of run.view.index) {
    const id = ownKeyOf(storedId, run)
    if (id !== undefined && !staging.places.has(id))
      absent.set(id, {id, type, originId, madeFrom, isPublished: run.view.index.has(run.idPrefix + id)})
  }
  return [...absent.values()]
}

/** What the run itself has seen of an absent document, or of the item that it was made from. */
function seenRemoval({id, madeFrom = ''}: Absent, staging: Staging, {source}: Run): Removal | undefined {
  const hasFailedAsDraft = (item: string): boolean => staging.hidden.has(item) && !staging.dropped.has(item)
  if (hasFailedAsDraft(id) || hasFailedAsDraft(madeFrom)) return 'hidden'
  // Where the item was read, `transform` no longer makes this document of it.
  const item = staging.places.get(staging.renamed.get(madeFrom) ?? madeFrom)
  const ofReadItem = item?.isDraft ? 'trashed' : 'gone'
  const ofItem = item ? ofReadItem : staging.dropped.get(madeFrom)
  return staging.dropped.get(id) ?? (ofItem === 'gone' && source.isExcerpt ? undefined : ofItem)
}

/** What became of the absent documents, by id. A source that fails to say stops the run, but only after unpublishing. */
export async function findRemovals(staging: Staging, run: Run): Promise<Map<string, Removal>> {
  const absent = findAbsent(staging, run)
  // A trial speaks only for the items that it met.
  const asked = absent.filter(({id}) => !run.limit || staging.dropped.has(id))
  let removals = new Map<string, Removal>()
  try {
    if (asked.length) removals = await run.source.removals(asked)
  } catch (error) {
    staging.stop(error)
  }
  for (const document of absent) {
    const removal = seenRemoval(document, staging, run)
    if (removal)
      removals.set(document.id, removal === 'gone' && removals.get(document.id) === 'hidden' ? 'trashed' : removal)
  }
  // After a failed read, a document may only seem gone.
  const certain = [...removals].filter(([, removal]) => staging.isComplete || removal !== 'gone')
  return new Map(certain.map(([id, removal]) => [run.idPrefix + id, removal]))
}
