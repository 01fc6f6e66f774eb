import {DRAFTS, publishedId} from '../../model/document.ts'
import type {DatasetIndex} from '../dataset-index.ts'
import type {Forms} from '../dataset-view.ts'
import {isOurs, type Policy} from './change.ts'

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
