import {asText, unique} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import type {Dataset} from './dataset.ts'

/** Earlier versions of Sanity's API do not show the documents in a release. */
export const RELEASES_API_VERSION = '2025-02-19'

const RELEASE = '_.releases.'
const LOCKING_STATES = ['scheduling', 'scheduled', 'unscheduling', 'publishing']
const CLOSED_STATES = ['published', 'archived']

/** The parts of `versions.<release>.<id>`. */
export function parseVersionId(versionId: string): {release: string; id: string} | undefined {
  const [, release, id] = /^versions\.([^.]+)\.(.+)$/.exec(versionId) ?? []
  return release && id ? {release, id} : undefined
}

/** A dataset's releases. Editors' work lives in their versions, as it does in drafts. */
export class Releases {
  readonly #states = new Map<string, string>()
  /** The releases that hold a version, or can still be given one. */
  readonly #open = new Set<string>()

  /** Call it for every document of a scan. */
  note({_id, state}: Document): void {
    const release = parseVersionId(_id)?.release
    if (release) this.#open.add(release)
    if (!_id.startsWith(RELEASE)) return
    this.#states.set(_id.slice(RELEASE.length), asText(state))
    if (!CLOSED_STATES.includes(asText(state))) this.#open.add(_id.slice(RELEASE.length))
  }

  /** The ids that the versions of a published document would have. */
  versionIdsOf(id: string): string[] {
    return [...this.#open].map((release) => `versions.${release}.${id}`)
  }

  /** Sanity refuses any change to a version while its release is scheduled. */
  isLocked(documentId: string): boolean {
    return LOCKING_STATES.includes(this.#states.get(parseVersionId(documentId)?.release ?? '') ?? '')
  }
}

/** The releases that these documents are in, as they are now. */
export async function readReleases(dataset: Dataset, documentIds: string[]): Promise<Releases> {
  const releases = new Releases()
  const names = unique(documentIds.flatMap((id) => parseVersionId(id)?.release ?? []))
  for (const document of (await dataset.read(names.map((name) => RELEASE + name))).values()) releases.note(document)
  return releases
}
