import {at, patch, set} from 'sanity/migrate'
import {findPaths} from '../common/paths.ts'
import {asFields, chunks} from '../common/values.ts'
import type {Document} from '../dataset/dataset.ts'
import {type Transactions, unlessChanged} from './committer.ts'
import {documentReferences, summarize} from './dataset-index.ts'
import {weakUntilPublished} from './references.ts'
import type {Run} from './run.ts'

const refersStrongly = (document: Document, targets: ReadonlySet<string>): boolean =>
  documentReferences(document).some(({_ref, _weak}) => !_weak && targets.has(_ref))

/** The documents that referred strongly to one of `targets` when they were indexed, as they are now. */
export async function* referrersOf(targets: ReadonlySet<string>, {dataset, index}: Run): AsyncGenerator<Document> {
  if (!targets.size) return
  const ids: string[] = []
  for (const [id, {strengths}] of index) if (strengths.split(',').some((target) => targets.has(target))) ids.push(id)
  for (const group of chunks(ids, 100)) yield* (await dataset.read(group)).values()
}

/**
 * Sanity neither deletes a document nor changes its type while a strong reference points at it. This makes those
 * references weak, as the Studio writes them for a draft. It changes no content, so it does not count as an edit.
 */
export async function* weakenReferencesTo(targets: ReadonlySet<string>, run: Run): Transactions {
  const {committer, index, dataset} = run
  const patched: string[] = []
  for await (const document of referrersOf(targets, run)) {
    if (!refersStrongly(document, targets)) continue
    const isStrong = (value: unknown): boolean => targets.has(String(asFields(value)._ref)) && !asFields(value)._weak
    const patches = findPaths(document, isStrong).map(({path, value}) => {
      const reference = asFields(value)
      return at(path, set({...reference, ...weakUntilPublished(index.get(String(reference._ref))?.type)}))
    })
    const mutations = [...unlessChanged(document._id, document._rev), patch(document._id, patches)]
    yield* committer.add({mutations, id: document._id, isDone: (stored) => !stored || !refersStrongly(stored, targets)})
    patched.push(document._id)
  }
  yield* committer.settle()
  for (const [id, document] of await dataset.read(patched)) index.set(id, summarize(document))
}
