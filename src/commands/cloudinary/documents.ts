import {at, patch, set} from 'sanity/migrate'
import {findPaths, type Path} from '../../lib/paths.ts'
import {asFields, chunks, type Fields} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, isAssetDocument} from '../../model/document.ts'
import type {Committer} from '../../pipeline/committer.ts'
import {readReleases} from '../../pipeline/dataset/releases.ts'
import type {Environment} from '../../pipeline/environment.ts'
import {unlessChanged} from '../../pipeline/plan/change.ts'
import {titleOf} from '../../pipeline/report/report.ts'

// The walker and the writer that both jobs share.

export const SNAPSHOT_TYPE = 'cloudinary.asset'

const LOCKED: Warning = {
  code: 'version-locked',
  message: 'A version in a scheduled release is locked, so it was passed over.',
  advice: 'Unschedule the release, or wait until it is published. Then run the command again.',
}

export const isSnapshot = (value: unknown): value is Fields => asFields(value)._type === SNAPSHOT_TYPE

/** The values that pass `test`, at any depth. Assets and system documents are not searched. */
export function findIn(document: Document, test: (value: unknown) => boolean): {path: Path; value: unknown}[] {
  if (isAssetDocument(document) || document._id.startsWith('_.')) return []
  return findPaths(document, test).filter(({path: [field]}) => field !== 'imported' && !String(field).startsWith('_'))
}

export interface Edit {
  changes: {path: Path; value: unknown}[]
  warnings: Warning[]
  /** In a dry run: the document would change once its assets are uploaded. */
  isPending?: boolean
  onDone?(): void
}

/**
 * Reads each document again, works out its edit from that, and patches the changed paths in one transaction that
 * fails if the document has changed since.
 */
export async function patchEach(
  ids: string[],
  edit: (document: Document) => Edit,
  committer: Committer,
  {dataset, report}: Environment,
): Promise<void> {
  // Small groups keep the time between reading and writing short.
  for (const group of chunks(ids, 20)) {
    const releases = await readReleases(dataset, group)
    for (const document of (await dataset.read(group)).values()) {
      const {changes, warnings, isPending, onDone} = edit(document)
      const {_id: id, _rev: revision} = document
      const row = {id, type: document._type, title: titleOf(document), warnings}
      if (!changes.length) {
        report.record({...row, outcome: isPending ? 'updated' : 'unchanged'})
        continue
      }
      if (releases.isLocked(id)) {
        report.record({...row, warnings: [LOCKED], outcome: 'skipped', reason: 'locked by a scheduled release'})
        continue
      }
      const patches = changes.map(({path, value}) => at(path, set(value)))
      await committer.add({
        id,
        mutations: [...unlessChanged(id, revision), patch(id, patches)],
        onDone() {
          report.record({...row, outcome: 'updated'})
          onDone?.()
        },
        onFailed(why) {
          report.record({...row, outcome: 'failed', reason: `Sanity refused the patch: ${why}. Run the command again.`})
        },
      })
      await committer.flush()
    }
  }
  await committer.drain()
}
