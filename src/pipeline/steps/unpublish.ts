import {chunks} from '../../lib/values.ts'
import {isDraftId} from '../../model/document.ts'
import {parseVersionId} from '../dataset/releases.ts'
import {isOurs} from '../plan/change.ts'
import {planUnpublishing, reasonToStay} from '../plan/removal.ts'
import {type Row, rowOf} from '../report/report.ts'
import type {Run} from '../run.ts'
import type {Staging} from '../staging.ts'
import {changeEach, type Failures, READ_AT_ONCE} from './change-each.ts'
import {lockedReferrers, weakenReferencesTo} from './strength.ts'

/** A retry sees what editors did meanwhile. The last attempt keeps no draft, in case that is what Sanity refuses. */
const ATTEMPTS = 3

/** `transform` can add one document for several items. A run that reads only some cannot know that all are private. */
export function mayBePublicElsewhere(key: string, staging: Staging, {view, source, idPrefix}: Run): boolean {
  const published = view.index.get(idPrefix + key)
  if (!published || !staging.places.get(key)?.isDraft || (!source.isExcerpt && staging.isComplete)) return false
  const {isAdded, origin} = staging.read(key)
  return isAdded === true && (!published.madeFrom || published.madeFrom !== origin.madeFrom)
}

/** Our published documents that may be public only while one of `hidden` is, such as the comments on a post. */
async function dependentsOf(hidden: ReadonlySet<string>, staging: Staging, run: Run): Promise<string[]> {
  const {view, source, idPrefix} = run
  if (!source.publicWith) return []
  const isHidden = (id: string): boolean => hidden.has(id)
  const referrers = new Set([...view.referrersOf(isHidden, 'strengths'), ...view.referrersOf(isHidden, 'awaited')])
  const unread = [...referrers].filter(
    (id) => !isDraftId(id) && !parseVersionId(id) && !staging.places.has(id.slice(idPrefix.length)),
  )
  const ids: string[] = []
  for (const group of chunks(unread, READ_AT_ONCE))
    for (const [id, document] of await view.read(group)) if (hidden.has(source.publicWith(document) ?? '')) ids.push(id)
  return ids
}

/** The published documents that the source no longer shows to everyone. */
async function findPrivate(staging: Staging, run: Run): Promise<string[]> {
  const hidden = new Set([...staging.removals].flatMap(([id, removal]) => (removal === 'gone' ? [] : [id])))
  // The dataset may lack a hidden item, and still have what depends on it.
  for (const key of staging.hidden) if (!staging.places.has(key)) hidden.add(run.idPrefix + key)
  for (const [key, {isDraft}] of staging.places)
    if (isDraft && !mayBePublicElsewhere(key, staging, run)) hidden.add(run.idPrefix + key)
  const ids = new Set([...(await dependentsOf(hidden, staging, run)), ...hidden])
  // What stands under the id of a private item is taken for that item, whoever wrote it.
  const isStaged = (id: string): boolean => staging.places.has(id.slice(run.idPrefix.length))
  return [...ids].filter((id) => run.view.index.has(id) && (isStaged(id) || isOurs(run.view.index.get(id), run)))
}

/** The first step of every run. It fills `unpublished`, and reports what has to stay public. */
export async function unpublish(staging: Staging, run: Run, unpublished: Map<string, Row>): Promise<void> {
  const {view, report, dataset} = run
  const privateIds = await findPrivate(staging, run)
  const reasons = new Map<string, string>()

  function mayGo(id: string, lockedReferrer: string | undefined): boolean {
    const reason = reasonToStay(view.formsOf(id), lockedReferrer, run)
    if (reason) reasons.set(id, reason)
    return view.index.has(id) && !reason
  }

  async function attempt(ids: string[], mayDiscard: boolean): Promise<Failures> {
    const locked = lockedReferrers(new Set(ids), run)
    const due = ids.filter((id) => mayGo(id, locked.get(id)))
    await weakenReferencesTo(due, run)
    return changeEach(due, run, (id, current) => {
      const document = current.get(id)
      if (!document || !mayGo(id, undefined)) return undefined
      const onDone = (): void => void unpublished.set(id, rowOf(document, 'unpublished'))
      return {...planUnpublishing(document, view.formsOf(id), mayDiscard), onDone}
    })
  }

  try {
    let remaining = privateIds
    for (let number = 1; number <= ATTEMPTS && remaining.length; number++) {
      // An editor may have linked to a private document since the dataset was scanned.
      if (number > 1) await view.read(await dataset.findReferrers(remaining).catch(() => []))
      const failures = await attempt(remaining, number === ATTEMPTS)
      for (const [id, reason] of failures) reasons.set(id, `Sanity refused to unpublish it: ${reason}.`)
      remaining = [...failures.keys()]
    }
  } finally {
    for (const id of privateIds.filter((id) => view.index.has(id)))
      report.noteStillPublic(id, reasons.get(id) ?? 'The run stopped first. Run the same command again.')
  }
}
