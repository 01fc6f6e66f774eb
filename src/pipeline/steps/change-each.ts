import {chunks} from '../../lib/values.ts'
import {type Document, isDraftId} from '../../model/document.ts'
import {parseVersionId} from '../dataset/releases.ts'
import type {Change} from '../plan/change.ts'
import type {Run} from '../run.ts'

export const READ_AT_ONCE = 100

/** Sanity's reasons, by the id of the document that it did not change. */
export type Failures = Map<string, string>

/** `current` has the document, its draft and its versions as they are now. `onDone` runs once the change is committed. */
type Planner = (id: string, current: Map<string, Document>) => (Change & {onDone?(): void}) | undefined

/** Reads each document again, and commits the change that `plan` gives for it. Ends when all have their outcome. */
export async function changeEach(ids: Iterable<string>, {view, committer}: Run, plan: Planner): Promise<Failures> {
  const failures: Failures = new Map()
  const formsToRead = (id: string): string[] => (isDraftId(id) || parseVersionId(id) ? [id] : view.idsOfForms(id))
  for (const group of chunks([...ids], READ_AT_ONCE)) {
    const current = await view.read(group.flatMap(formsToRead))
    for (const id of group) {
      const change = plan(id, current)
      if (!change) continue
      await committer.add({
        id,
        mutations: change.mutations,
        onDone() {
          for (const [changed, document] of change.after) view.note(changed, document)
          change.onDone?.()
        },
        onFailed: (reason) => failures.set(id, reason),
      })
    }
  }
  await committer.drain()
  return failures
}
