import {chunks} from '../../lib/values.ts'
import {type Document, isDraftId} from '../../model/document.ts'
import {parseVersionId} from '../dataset/releases.ts'
import type {Change} from '../plan/change.ts'
import type {Run} from '../run.ts'

export const READ_AT_ONCE = 100

/** Sanity's reasons, by the id of the document that it did not change. */
export type Failures = Map<string, string>

/**
 * Reads each document again, with its draft and versions, and commits the change that `plan` gives for it. It ends
 * when all are committed or have failed. `onDone` gets the documents as they were read.
 */
export async function changeEach(
  ids: Iterable<string>,
  plan: (id: string, current: Map<string, Document>) => Change | undefined,
  {view, committer}: Run,
  onDone?: (id: string, current: Map<string, Document>) => void,
): Promise<Failures> {
  const failures: Failures = new Map()
  for (const group of chunks([...ids], READ_AT_ONCE)) {
    const current = await view.read(
      group.flatMap((id) => (isDraftId(id) || parseVersionId(id) ? [id] : view.idsOfForms(id))),
    )
    for (const id of group) {
      const change = plan(id, current)
      if (!change) continue
      await committer.add({
        id,
        mutations: change.mutations,
        onDone() {
          for (const [changed, document] of change.after) view.note(changed, document)
          onDone?.(id, current)
        },
        onFailed: (reason) => failures.set(id, reason),
      })
    }
  }
  await committer.drain()
  return failures
}
