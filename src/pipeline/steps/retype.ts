import {create} from 'sanity/migrate'
import {Spool} from '../../lib/io/spool.ts'
import {type Document, DRAFTS, isDraftId, publishedId} from '../../model/document.ts'
import {deletionOf} from '../plan/change.ts'
import {planWrite} from '../plan/write.ts'
import {weakenUnmet} from '../references.ts'
import type {Run} from '../run.ts'
import type {Staging} from '../staging.ts'
import {changeEach} from './change-each.ts'
import {faultOf, fillUnseen, loadIncoming} from './incoming.ts'
import {lockedReferrers, weakenReferencesTo} from './strength.ts'

/** The documents that were deleted to make way for ones of another type. They are kept on disk until those are there. */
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

/** Sanity changes no document's `_type`. So each is deleted here, and a later step creates it once that is committed. */
export async function deleteRetyped(staging: Staging, run: Run, retyped: Retyped): Promise<void> {
  const {view, idPrefix} = run
  const differing = new Map<string, string>()
  for (const [key, {type, isDraft}] of staging.places) {
    const id = (isDraft ? DRAFTS : '') + idPrefix + key
    if ((view.index.get(id)?.type ?? type) !== type) differing.set(id, key)
  }
  if (!differing.size) return

  /** Only what the next step would write is deleted. */
  function isDue(id: string, current: Map<string, Document>): boolean {
    const former = view.index.get(id)?.isPristine ? current.get(id) : undefined
    const {document} = fillUnseen(loadIncoming(differing.get(id) ?? '', staging, run), former, staging, run)
    const isRetype = planWrite(document, view.formsOf(publishedId(id)), run).outcome === 'retype'
    const fault = isRetype ? faultOf(document, run) : undefined
    if (fault && 'reason' in fault) retyped.obstacles.set(id, fault.reason)
    return isRetype && !fault
  }

  const locked = lockedReferrers(new Set(differing.keys()), run)
  const due: string[] = []
  await changeEach(
    differing.keys(),
    (id, current) => {
      if (!isDue(id, current)) return undefined
      if (!locked.has(id)) due.push(id)
      else
        retyped.obstacles.set(
          id,
          `${locked.get(id)} refers to it, and is locked. Unschedule that release, then run again.`,
        )
      return undefined
    },
    run,
  )
  await weakenReferencesTo(
    due.filter((id) => !isDraftId(id)),
    run,
  )
  const failures = await changeEach(
    due,
    (id, current) => {
      const document = current.get(id)
      return document && isDue(id, current) ? deletionOf([document]) : undefined
    },
    run,
    (id, current) => retyped.keep(current.get(id) as Document),
  )
  for (const [id, reason] of failures) retyped.obstacles.set(id, `Sanity refused to delete it: ${reason}.`)
}

/** Puts back the documents that got no successor, because Sanity refused it or an editor came between. */
export async function restoreRetyped(run: Run, retyped: Retyped): Promise<void> {
  const {index} = run.view
  await changeEach(
    retyped.ids.filter((id) => !index.has(id)),
    (id) => {
      const former = index.has(id) ? undefined : retyped.former(id)
      if (!former) return undefined
      const {_rev, _updatedAt, ...document} = former
      weakenUnmet(
        document,
        (target) => index.has(target),
        (target) => index.get(target)?.type,
      )
      return {mutations: [create(document)], after: [[id, document]]}
    },
    run,
  )
}
