import type {Run} from '../run.ts'

/** Writes the metadata that no upload can carry. */
export async function patchAssets({
  assets,
  committer,
  report,
}: Pick<Run, 'assets' | 'committer' | 'report'>): Promise<void> {
  for (const mutation of assets.metadataPatches()) {
    const onFailed = (reason: string): void =>
      report.warn({
        code: 'asset-metadata-refused',
        message: 'An asset’s alternative text or further URLs could not be stored.',
        advice: 'The next run tries again.',
        detail: `${mutation.id}: ${reason}`,
      })
    await committer.add({id: mutation.id, mutations: [mutation], onFailed})
  }
}
