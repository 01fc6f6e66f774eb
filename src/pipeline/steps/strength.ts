import {isOurs} from '../plan/change.ts'
import {planStrengthening, planWeakening} from '../plan/strength.ts'
import type {Run} from '../run.ts'
import {changeEach} from './change-each.ts'

/** By target, a locked version that refers to it strongly. Sanity will not delete such a target. */
export function lockedReferrers(ids: ReadonlySet<string>, {view}: Run): Map<string, string> {
  const locked = view.referrersOf((id) => ids.has(id), 'strengths').filter((id) => view.releases.isLocked(id))
  const targetsOf = (id: string): string[] => view.index.get(id)?.strengths.split(',') ?? []
  return new Map(locked.flatMap((version) => targetsOf(version).map((target) => [target, version])))
}

/** Sanity deletes no document while a strong reference points at it. A failure here shows when the deletion fails. */
export async function weakenReferencesTo(ids: Iterable<string>, run: Run): Promise<void> {
  const {view} = run
  const targets = new Map([...ids].map((id) => [id, view.index.get(id)?.type ?? '']))
  if (!targets.size) return
  const referrers = view.referrersOf((id) => targets.has(id), 'strengths')
  await changeEach(referrers, run, (id, current) => planWeakening(current.get(id), targets))
}

/**
 * Makes references strong again that were weakened for a circle, a change of type or a target's time as a draft. Each
 * such reference is marked, so this also finishes what a killed run began.
 */
export async function strengthenReferences(run: Run): Promise<void> {
  const {view, report} = run
  const isPublished = (id: string): boolean => isOurs(view.index.get(id), run)
  const referrers = view.referrersOf(isPublished, 'awaited').filter((id) => !view.releases.isLocked(id))
  const failures = await changeEach(referrers, run, (id, current) => planStrengthening(current.get(id), isPublished))
  for (const [id, reason] of failures)
    report.warn({
      code: 'reference-stays-weak',
      message: 'A reference could not be made strong again.',
      advice: 'The next run tries again.',
      detail: `${id}: ${reason}`,
    })
}
