import {isDeepStrictEqual} from 'node:util'
import type {PatchMutation} from 'sanity/migrate'
import {at, patch, set} from 'sanity/migrate'
import {findPaths, type Path} from '../common/paths.ts'
import {asFields, chunks, type Fields} from '../common/values.ts'
import type {Warning} from '../common/warning.ts'
import {type Document, isAssetDocument} from '../dataset/dataset.ts'
import type {Environment} from '../migration/job.ts'
import {type Committer, type Transactions, unlessChanged} from '../pipeline/committer.ts'
import {titleOf} from '../report/report.ts'

// The walker and the writer that both jobs share.

export const SNAPSHOT_TYPE = 'cloudinary.asset'

export const isSnapshot = (value: unknown): value is Fields => asFields(value)._type === SNAPSHOT_TYPE

/** What passes `test` at any depth of a document, a draft or a release's version. Assets and system documents hold nothing. */
export function findIn(document: Document, test: (value: unknown) => boolean): {path: Path; value: unknown}[] {
  if (isAssetDocument(document) || document._id.startsWith('_.')) return []
  return findPaths(document, test).filter(({path: [field]}) => field !== 'imported' && !String(field).startsWith('_'))
}

export interface Edit {
  changes: {path: Path; value: unknown}[]
  warnings: Warning[]
  /** In a dry run: it would change once its assets are uploaded. */
  isPending?: boolean
  onDone?(): void
}

function valueAt(document: unknown, path: Path): unknown {
  return path.reduce((value: unknown, segment) => {
    if (typeof segment === 'object')
      return Array.isArray(value) ? value.find((item) => asFields(item)._key === segment._key) : undefined
    return (value as Fields | undefined)?.[segment]
  }, document)
}

/**
 * Reads each document again, works out its edit from that, and patches the changed paths in one transaction that
 * fails if the document has changed since.
 */
export async function* patchEach(
  ids: string[],
  edit: (document: Document) => Edit,
  committer: Committer,
  {dataset, report}: Environment,
): Transactions {
  // Small groups keep the time between reading and writing short.
  for (const group of chunks(ids, 20)) {
    for (const document of (await dataset.read(group)).values()) {
      const {changes, warnings, isPending, onDone} = edit(document)
      const {_id: id, _rev: revision} = document
      const row = {id, type: document._type, title: titleOf(document), warnings}
      if (!changes.length) {
        report.record({...row, outcome: isPending ? 'updated' : 'unchanged'})
        continue
      }
      const mutation: PatchMutation = patch(
        id,
        changes.map(({path, value}) => at(path, set(value))),
      )
      yield* committer.add({
        mutations: [...unlessChanged(id, revision), mutation],
        id,
        isDone: (stored) => changes.some(({path, value}) => isDeepStrictEqual(valueAt(stored, path), value)),
        onDone() {
          report.record({...row, outcome: 'updated'})
          onDone?.()
        },
        onRefused: () =>
          report.record({
            ...row,
            outcome: 'failed',
            reason: 'It was edited while it was being patched, and is left as it is. Run the command again.',
          }),
      })
      yield* committer.flush()
    }
  }
  yield* committer.settle()
}
