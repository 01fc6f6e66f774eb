import {type Document, DRAFTS} from '../../model/document.ts'
import {markerOf} from '../marker.ts'
import {deletionOf} from '../plan/change.ts'
import {isUntouched, withoutNeeded} from '../plan/prune.ts'
import {type Row, titleOf} from '../report/report.ts'
import type {Run} from '../run.ts'
import type {Staging} from '../staging.ts'
import {changeEach} from './change-each.ts'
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

/** Removes what is gone at the source if asked to, and lists the rest. A pruned document leaves `unpublished`. */
export async function prune(staging: Staging, run: Run, unpublished: Map<string, Row>): Promise<void> {
  const {view, report} = run
  const isPruning = mayPrune(staging, run)
  const gone = [...staging.removals].flatMap(([id, removal]) =>
    isPruning && removal !== 'hidden' && isUntouched(view.formsOf(id), run) ? [id] : [],
  )
  const unneeded = gone.length ? withoutNeeded(gone, view.index) : []
  const formsIn = (id: string, current: Map<string, Document>): Document[] =>
    [id, DRAFTS + id].flatMap((one) => current.get(one) ?? [])

  await weakenReferencesTo(unneeded, run)
  const pruned = new Set<string>()
  const failures = await changeEach(
    unneeded,
    (id, current) => {
      const documents = formsIn(id, current)
      return documents.length && isUntouched(view.formsOf(id), run) ? deletionOf(documents) : undefined
    },
    run,
    (id, current) => {
      const [document] = formsIn(id, current) as [Document]
      pruned.add(id)
      unpublished.delete(id)
      report.record({
        id,
        type: document._type,
        title: titleOf(document),
        url: markerOf(document)?.url,
        outcome: 'pruned',
      })
    },
  )

  for (const [id, removal] of staging.removals) {
    const {published, draft, versions} = view.formsOf(id)
    const type = (published ?? draft)?.type
    if (!type || pruned.has(id)) continue
    if (failures.has(id))
      report.record({id, type, outcome: 'failed', reason: `Sanity refused to remove it: ${failures.get(id)}.`})
    else if (removal !== 'gone' && !published && versions.length)
      report.record({
        id,
        type,
        outcome: 'conflict',
        reason: 'not public at the source, and publishing its release would make it public',
      })
    else if (removal === 'hidden') {
      if (published)
        report.record({id, type, outcome: 'gone', reason: 'no longer public at the source, but still published'})
    } else if (!unpublished.has(id)) {
      const cause = staging.dropped.get(id.slice(run.idPrefix.length)) ? 'no longer imported' : 'gone at the source'
      report.record({id, type, outcome: 'gone', reason: `${cause}; ${whyKept(id, isPruning, run)}`})
    }
  }
}
