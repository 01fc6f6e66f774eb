import {create} from 'sanity/migrate'
import {Spool} from '../../lib/io/spool.ts'
import {type Document, DRAFTS, isDraftId, publishedId} from '../../model/document.ts'
import {deletionOf} from '../plan/change.ts'
import {lockedBy} from '../plan/removal.ts'
import {planWrite} from '../plan/write.ts'
import {weakenUnmet} from '../references.ts'
import type {Run} from '../run.ts'
import type {Staging} from '../staging.ts'
import {changeEach} from './change-each.ts'
import {faultOf, fillUnseen, loadIncoming} from './incoming.ts'
import {lockedReferrers, weakenReferencesTo} from './strength.ts'

/** The documents that were deleted to change their type. They are kept on disk until their successors are written. */
export class Retyped {
  /** Why a document could not be deleted, by id. */
  readonly obstacles = new Map<string, string>()
  readonly #positions = new Map<string, number>()
  readonly #spool = new Spool<Document>()

  keep(document: Document): void {
    this.#positions.set(document._id, this.#spool.append(document))
  }

  get ids(): string[] {
    return [...this.#positions.keys()]
  }

  former(id: string): Document | undefined {
    const position = this.#positions.get(id)
    return position === undefined ? undefined : this.#spool.read(position)
  }

  close(): void {
    this.#spool.close()
  }
}

/** The staging keys of the documents whose stored type differs, by their id in the dataset. */
function findRetyped({places}: Staging, {view, idPrefix}: Run): Map<string, string> {
  const keys = new Map<string, string>()
  for (const [key, {type, isDraft}] of places) {
    const id = (isDraft ? DRAFTS : '') + idPrefix + key
    if ((view.index.get(id)?.type ?? type) !== type) keys.set(id, key)
  }
  return keys
}

/** Sanity changes no document's `_type`. So the stored document is deleted here, and the next step creates it anew. */
export async function deleteRetyped(staging: Staging, run: Run, retyped: Retyped): Promise<void> {
  const {view} = run
  const keys = findRetyped(staging, run)
  if (!keys.size) return

  /** Only what the next step would write is deleted. */
  function isDue(id: string, stored: Document | undefined): boolean {
    const former = view.index.get(id)?.isPristine ? stored : undefined
    const {document} = fillUnseen(loadIncoming(keys.get(id) ?? '', staging, run), former, staging, run)
    const isRetype = planWrite(document, view.formsOf(publishedId(id)), run).outcome === 'retype'
    const fault = isRetype ? faultOf(document, run) : undefined
    if (fault) retyped.obstacles.set(id, fault)
    return isRetype && !fault
  }

  const locked = lockedReferrers(new Set(keys.keys()), run)
  const due: string[] = []
  // This pass only reads, so that no reference is weakened for a document that stays.
  await changeEach(keys.keys(), run, (id, current): undefined => {
    if (!isDue(id, current.get(id))) return
    const version = locked.get(id)
    if (version) retyped.obstacles.set(id, lockedBy(version))
    else due.push(id)
  })
  const published = due.filter((id) => !isDraftId(id))
  await weakenReferencesTo(published, run)
  const failures = await changeEach(due, run, (id, current) => {
    const document = current.get(id)
    if (!document || !isDue(id, document)) return undefined
    return {...deletionOf([document]), onDone: () => retyped.keep(document)}
  })
  for (const [id, reason] of failures) retyped.obstacles.set(id, `Sanity refused to delete it: ${reason}.`)
}

/** Puts back the documents that got no successor, because Sanity refused it or an editor came between. */
export async function restoreRetyped(run: Run, retyped: Retyped): Promise<void> {
  const {index} = run.view
  const isStored = (id: string): boolean => index.has(id)
  const withoutSuccessor = retyped.ids.filter((id) => !isStored(id))
  await changeEach(withoutSuccessor, run, (id) => {
    const former = isStored(id) ? undefined : retyped.former(id)
    if (!former) return undefined
    const {_rev, _updatedAt, ...document} = former
    weakenUnmet(document, isStored, (target) => index.get(target)?.type)
    return {mutations: [create(document)], after: [[id, document]]}
  })
}
