import {create, createIfNotExists, createOrReplace, type Mutation} from 'sanity/migrate'
import {type Document, DRAFTS, isDraftId} from '../../model/document.ts'
import {type Stored, strengthsOf} from '../dataset-index.ts'
import type {Forms} from '../dataset-view.ts'
import {markerOf} from '../marker.ts'
import {type Change, deletionOf, type Policy, unlessChanged, type WriteMode} from './change.ts'

export type LeftAlone = {outcome: 'unchanged'} | {outcome: 'skipped' | 'conflict' | 'failed'; reason: string}

export type WritePlan =
  | LeftAlone
  | {outcome: 'write'; change: Change}
  /** Sanity changes no document's type, so the stored document must be deleted first. */
  | {outcome: 'retype'}

export const RELEASE_WOULD_PUBLISH: LeftAlone = {
  outcome: 'conflict',
  reason: 'not public at the source, and publishing its release would make it public',
}

const WRITERS: Record<WriteMode, (document: Document) => Mutation> = {create, createIfNotExists, createOrReplace}

/** Why what editors have done keeps a document from being written. */
function editorsObjection(id: string, hash: string | undefined, {published, draft, versions}: Forms): LeftAlone {
  const own = [published, draft].filter((stored) => stored !== undefined)
  const where = own.every(({isPristine}) => isPristine) ? 'in a release' : 'in the Studio'
  if ((own.length ? own : versions).some(({source}) => source === undefined))
    return {outcome: 'conflict', reason: 'has the id of a document that this tool did not write'}
  if ([...own, ...versions].every((stored) => stored.hash === hash))
    return {outcome: 'skipped', reason: `edited ${where}, unchanged at the source`}
  if (isDraftId(id) && published)
    return {outcome: 'conflict', reason: `not public at the source, but published and edited ${where}`}
  if (isDraftId(id) && versions.length) return RELEASE_WOULD_PUBLISH
  return {outcome: 'conflict', reason: `edited ${where} and changed at the source`}
}

function objection(document: Document, forms: Forms, isWritten: boolean, policy: Policy): LeftAlone | undefined {
  const own = [forms.published, forms.draft].filter((stored) => stored !== undefined)
  const isUntouched = !forms.versions.length && own.every(({isPristine}) => isPristine)
  // To publish an earlier run's draft is to create a document, which every mode allows.
  const isPublishing = !isDraftId(document._id) && !forms.published
  const replacesNothing = !own.length || (isUntouched && own.length === 1 && (isWritten || isPublishing))
  if (policy.mode !== 'createOrReplace' && !replacesNothing) {
    const reason = 'A document with this id exists, and the mode is create. Use --mode createOrReplace to update it.'
    return policy.mode === 'create' ? {outcome: 'failed', reason} : {outcome: 'skipped', reason: 'exists already'}
  }
  if (!isUntouched && !policy.overwrite) return editorsObjection(document._id, markerOf(document)?.hash, forms)
  if (forms.versions.some(({type}) => type !== document._type))
    return {outcome: 'conflict', reason: 'has another type in a release: publish or remove that version first'}
  return undefined
}

/** `document` has its marker, and references that are weak where their target will not be there. */
export function planWrite(document: Document, forms: Forms, policy: Policy): WritePlan {
  const {_id: id} = document
  const same: Stored | undefined = isDraftId(id) ? forms.draft : forms.published
  const hasSameContent = same?.isPristine === true && same.hash === markerOf(document)?.hash
  const leftAlone = objection(document, forms, hasSameContent, policy)
  if (leftAlone) return leftAlone
  if (same && same.type !== document._type) return {outcome: 'retype'}

  // In the Studio, an old draft would hide the published document.
  const change = deletionOf(forms.draft && !isDraftId(id) ? [{_id: DRAFTS + id, _rev: forms.draft.rev}] : [])
  if (!hasSameContent || same.strengths !== strengthsOf(document)) {
    // By editing or publishing the other form, an editor can create this id at any moment. `create` then fails.
    const modeIfAbsent = forms.published || forms.draft ? 'create' : policy.mode
    change.mutations.unshift(
      ...unlessChanged(id, same?.rev),
      WRITERS[same ? 'createOrReplace' : modeIfAbsent](document),
    )
    change.after.unshift([id, document])
  }
  return change.mutations.length ? {outcome: 'write', change} : {outcome: 'unchanged'}
}
