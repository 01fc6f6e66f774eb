import {isDeepStrictEqual} from 'node:util'
import type {Mutation} from 'sanity/migrate'
import {type Path, valueAt} from '../lib/paths.ts'
import type {Document} from '../model/document.ts'
import type {Dataset} from './dataset/dataset.ts'
import {strengthsOf} from './dataset-index.ts'
import {hashOf} from './marker.ts'

const targetOf = (mutation: Mutation): string => ('id' in mutation ? mutation.id : String(mutation.document._id))

/** Whether a stored document is as the mutation would leave it. */
function reflects(stored: Document | undefined, mutation: Mutation): boolean {
  if (mutation.type === 'delete') return !stored
  if (mutation.type === 'patch') {
    // Even a patch that changes nothing gives a new revision.
    if (stored?._rev && mutation.options?.ifRevision === stored._rev) return false
    return mutation.patches.every(({path, op}) => {
      const value = valueAt(stored, path as Path)
      return op.type === 'set' ? isDeepStrictEqual(value, op.value) : (value === undefined) === (op.type === 'unset')
    })
  }
  if (!stored || mutation.type === 'createIfNotExists') return stored !== undefined
  const document = mutation.document as Document
  return hashOf(stored) === hashOf(document) && strengthsOf(stored) === strengthsOf(document)
}

/** Asks the dataset whether a transaction was committed, for when no answer has said so. */
export async function wasApplied(dataset: Dataset, transactionId: string, mutations: Mutation[]): Promise<boolean> {
  const stored = await dataset.read([...new Set(mutations.map(targetOf))])
  // A revision is the id of the transaction that made it. One match is proof: editors may have changed the rest.
  if ([...stored.values()].some(({_rev}) => _rev === transactionId)) return true
  return mutations.every((mutation) => reflects(stored.get(targetOf(mutation)), mutation))
}
