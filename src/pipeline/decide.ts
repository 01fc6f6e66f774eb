import {isDraftId} from '../dataset/dataset.ts'
import type {Stored} from './dataset-index.ts'
import type {Run} from './run.ts'

export type Decision =
  {outcome: 'write' | 'unchanged'} | {outcome: 'skipped' | 'conflict' | 'failed'; reason: string; unpublishes?: boolean}

/** `same` is the stored document with the incoming id; `twin` is its draft or published counterpart. */
export function decide(
  incoming: {id: string; hash: string},
  same: Stored | undefined,
  twin: Stored | undefined,
  {mode, overwrite}: Run,
): Decision {
  const stored = [same, twin].filter((document) => document !== undefined)
  if (!stored.length) return {outcome: 'write'}
  const isPristine = stored.every((document) => document.isPristine)
  if (isPristine && !twin && same?.hash === incoming.hash) return {outcome: 'unchanged'}
  if (mode === 'create')
    return {
      outcome: 'failed',
      reason: 'A document with this id exists, and the mode is create. Use --mode createOrReplace to update it.',
    }
  if (mode === 'createIfNotExists') return {outcome: 'skipped', reason: 'exists already'}
  if (isPristine || overwrite) return {outcome: 'write'}
  if (stored.some(({source}) => source === undefined))
    return {outcome: 'conflict', reason: 'has the id of a document that this tool did not write'}
  if (stored.every(({hash}) => hash === incoming.hash))
    return {outcome: 'skipped', reason: 'edited in the Studio, unchanged at the source'}
  if (!isDraftId(incoming.id) || !twin)
    return {outcome: 'conflict', reason: 'edited in the Studio and changed at the source'}
  return twin.isPristine
    ? {
        outcome: 'conflict',
        reason: 'not public at the source, so unpublished; the editor’s draft is kept',
        unpublishes: true,
      }
    : {outcome: 'conflict', reason: 'not public at the source, but published and edited in the Studio'}
}
