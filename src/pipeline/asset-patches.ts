import {asFields, asText} from '../common/values.ts'
import type {Transactions} from './committer.ts'
import type {Run} from './run.ts'

/** Writes the metadata that no upload can carry. */
export async function* patchAssets({assets, committer}: Pick<Run, 'assets' | 'committer'>): Transactions {
  for (const mutation of assets.metadataPatches()) {
    const isDone = (stored: unknown): boolean =>
      mutation.patches.every(({path, op}) => {
        const value = asFields(stored)[asText(path[0])]
        return op.type === 'set' ? JSON.stringify(value) === JSON.stringify(op.value) : value !== undefined
      })
    yield* committer.add({mutations: [mutation], id: mutation.id, isDone})
  }
}
