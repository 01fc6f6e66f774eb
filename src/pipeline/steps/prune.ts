import {DRAFTS} from '../../model/document.ts'
import {deletionOf} from '../plan/change.ts'
import {isUntouched, withoutNeeded} from '../plan/removal.ts'
import {RELEASE_WOULD_PUBLISH} from '../plan/write.ts'
import {type Row, rowOf} from '../report/report.ts'
import type {Run} from '../run.ts'
import type {Removal} from '../source.ts'
import type {Staging} from '../staging.ts'
import {changeEach, type Failures} from './change-each.ts'
import {weakenReferencesTo} from './strength.ts'

function mayPrune({isComplete}: Staging, {prune, limit, report}: Run): boolean {
  const refuse = (message: string, advice: string): false => {
    report.warn({code: 'prune-refused', message, advice})
    return false
  }
  if (!prune) return false
  if (limit) return refuse('Nothing is pruned in a limited run.', 'To prune, run the command without --limit.')
  if (isComplete && !report.hasFailures) return true
  return refuse(
    'Nothing was pruned, because not everything could be read and written.',
    'Fix what failed, then run the command again.',
  )
}

function whyKept(id: string, isPruning: boolean, run: Run): string {
  const forms = run.view.formsOf(id)
  if (forms.versions.length) return 'edited in a release, so it is kept'
  if (!isUntouched(forms, run)) return 'edited in the Studio, so it is kept'
  return isPruning ? 'another document refers to it, so it is kept' : '--prune removes it'
}

/** Deletes the documents that are gone at the source, that no editor has touched, and that no other document needs. */
async function deleteGone({removals}: Staging, run: Run, onPruned: (id: string) => void): Promise<Failures> {
  const {view, report} = run
  const mayGo = (id: string): boolean => removals.get(id) !== 'hidden' && isUntouched(view.formsOf(id), run)
  const gone = [...removals.keys()].filter(mayGo)
  const unneeded = gone.length ? withoutNeeded(gone, view.index) : []
  await weakenReferencesTo(unneeded, run)
  return changeEach(unneeded, run, (id, current) => {
    const forms = [id, DRAFTS + id].flatMap((form) => current.get(form) ?? [])
    const [first] = forms
    if (!first || !mayGo(id)) return undefined
    const onDone = (): void => {
      onPruned(id)
      report.record({...rowOf(first, 'pruned'), id})
    }
    return {...deletionOf(forms), onDone}
  })
}

/** Removes what is gone at the source if asked to, and lists the rest. A pruned document leaves `unpublished`. */
export async function prune(staging: Staging, run: Run, unpublished: Map<string, Row>): Promise<void> {
  const {view, report} = run
  const isPruning = mayPrune(staging, run)
  const failures = isPruning ? await deleteGone(staging, run, (id) => unpublished.delete(id)) : undefined

  function outcomeOf(id: string, removal: Removal): Pick<Row, 'outcome' | 'reason'> | undefined {
    const {published, versions} = view.formsOf(id)
    if (failures?.has(id)) return {outcome: 'failed', reason: `Sanity refused to remove it: ${failures.get(id)}.`}
    if (removal !== 'gone' && !published && versions.length) return RELEASE_WOULD_PUBLISH
    if (removal === 'hidden')
      return published && {outcome: 'gone', reason: 'no longer public at the source, but still published'}
    if (unpublished.has(id)) return undefined
    const cause = staging.dropped.get(id.slice(run.idPrefix.length)) ? 'no longer imported' : 'gone at the source'
    return {outcome: 'gone', reason: `${cause}; ${whyKept(id, isPruning, run)}`}
  }

  for (const [id, removal] of staging.removals) {
    // A pruned document is no longer in the index.
    const stored = view.index.get(id) ?? view.index.get(DRAFTS + id)
    const outcome = stored && outcomeOf(id, removal)
    if (outcome) report.record({id, type: stored.type, ...outcome})
  }
}
