import {create} from 'sanity/migrate'
import {type Document, DRAFTS, publishedId} from '../../model/document.ts'
import type {DatasetIndex} from '../dataset-index.ts'
import type {Forms} from '../dataset-view.ts'
import {markerOf, withMarker} from '../marker.ts'
import {type Change, deletionOf, isOurs, type Policy} from './change.ts'

export const lockedBy = (version: string): string =>
  `${version} refers to it, and is locked. Unschedule that release, then run again.`

/** Why a document that is not public at the source must stay published, and what a person can do. */
export function reasonToStay(
  {published}: Forms,
  lockedReferrer: string | undefined,
  policy: Policy,
): string | undefined {
  if (!published?.isPristine && !policy.overwrite)
    return 'It was edited or published in the Studio. Unpublish it there, or run with --overwrite.'
  return lockedReferrer && lockedBy(lockedReferrer)
}

/**
 * Deletes a published document, and keeps it as a draft unless it has a draft already. Nothing from the source goes
 * into this change, so no fault of the source can hold it up. `mayDiscard`: Sanity has refused to create the draft.
 */
export function planUnpublishing(document: Document, {published, draft}: Forms, mayDiscard: boolean): Change {
  const change = deletionOf([document])
  const marker = markerOf(document)
  // The source still has what nobody edited.
  if (draft || !marker || (mayDiscard && published?.isPristine)) return change
  const {_rev, _createdAt, _updatedAt, ...content} = document
  const moved = {...content, _id: DRAFTS + document._id}
  // An edited document keeps its old hash, so later runs still see the edit.
  const copy = published?.isPristine ? withMarker(moved, marker) : moved
  return {mutations: [...change.mutations, create(copy)], after: [...change.after, [copy._id, copy]]}
}

/** Whether every form of a document is as this source wrote it. */
export function isUntouched({published, draft, versions}: Forms, policy: Policy): boolean {
  return (
    !versions.length && [published, draft].every((stored) => !stored || (stored.isPristine && isOurs(stored, policy)))
  )
}

/** The candidates, less the strong targets of the documents that stay. */
export function withoutNeeded(candidates: string[], index: DatasetIndex): Set<string> {
  const unneeded = new Set(candidates)
  const staying = [...index.keys()].filter((id) => !unneeded.has(publishedId(id)))
  for (let id = staying.pop(); id !== undefined; id = staying.pop()) {
    for (const target of index.get(id)?.strengths.split(',') ?? [])
      if (unneeded.delete(target)) staying.push(target, DRAFTS + target)
  }
  return unneeded
}
