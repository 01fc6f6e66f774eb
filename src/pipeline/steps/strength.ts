import {isOurs} from '../plan/change.ts'
import {planStrengthening, planWeakening} from '../plan/strength.ts'
import type {Run} from '../run.ts'
import {changeEach} from './change-each.ts'

/** For each of `ids` that a locked version refers to strongly, that version. Sanity will not delete those. */
export function lockedReferrers(ids: ReadonlySet<string>, {view}: Run): Map<string, string> {
  const locked = view.referrersOf((id) => ids.has(id), 'strengths').filter((id) => view.releases.isLocked(id))
  const targetsOf = (id: string): string[] => view.index.get(id)?.strengths.split(',') ?? []
  return new Map(locked.flatMap((version) => targetsOf(version).map((target) => [target, version])))
}

/** Sanity deletes no document while a strong reference points at it. One that stays strong makes that deletion fail. */
export async function weakenReferencesTo(ids: Iterable<string>, run: Run): Promise<void> {
  const {view} = run
  const targets = new Map([...ids].map((id) => [id, view.index.get(id)?.type ?? '']))
  if (!targets.size) return
  const referrers = view.referrersOf((id) => targets.has(id), 'strengths')
  await changeEach(
    referrers,
    (id, current) => {
      const document = current.get(id)
      return document && planWeakening(document, targets)
    },
    run,
  )
}

/**
 * Makes strong again what was weakened for a circle, a change of type or a time as a draft. The references themselves
 * say so, so this also finishes what a killed run began.
 */
export async function strengthenReferences(run: Run): Promise<void> {
  const {view, report} = run
  const isBack = (id: string): boolean => isOurs(view.index.get(id), run)
  const referrers = view.referrersOf(isBack, 'awaited').filter((id) => !view.releases.isLocked(id))
  const failures = await changeEach(
    referrers,
    (id, current) => {
      const document = current.get(id)
      return document && planStrengthening(document, isBack)
    },
    run,
  )
  for (const [id, reason] of failures)
    report.warn({
      code: 'reference-stays-weak',
      message: 'A reference could not be made strong again.',
      advice: 'The next run tries again.',
      detail: `${id}: ${reason}`,
    })
}
