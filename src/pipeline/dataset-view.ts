import {Spool} from '../lib/io/spool.ts'
import {type Document, DRAFTS} from '../model/document.ts'
import type {Dataset} from './dataset/dataset.ts'
import {Releases} from './dataset/releases.ts'
import {type DatasetIndex, type Stored, summarize} from './dataset-index.ts'

/** With more open releases than this, only the versions that the scan saw are read again. */
const FEW_RELEASES = 5

/** All the forms in which the dataset has one document. */
export interface Forms {
  published?: Stored
  draft?: Stored
  /** Its versions in releases. */
  versions: Stored[]
}

/** What a run knows of the dataset, including what it has changed, or in a dry run would have. */
export class DatasetView {
  readonly index: DatasetIndex = new Map()
  readonly releases = new Releases()
  /** How many documents the dataset holds, with drafts and assets. */
  size = 0
  readonly #dataset: Dataset
  readonly #dryRun: boolean
  /** In a dry run: by id, the position in `#spool` of each document as the steps would have left it. */
  readonly #simulated = new Map<string, number | undefined>()
  readonly #spool = new Spool<Document>()
  readonly #changed = new Set<string>()

  constructor(dataset: Dataset, dryRun: boolean) {
    this.#dataset = dataset
    this.#dryRun = dryRun
  }

  idsOfForms(id: string): string[] {
    const versions = this.releases.versionIdsOf(id)
    return [
      id,
      DRAFTS + id,
      ...versions.filter((version) => versions.length <= FEW_RELEASES || this.index.has(version)),
    ]
  }

  /** The ids under which the dataset has a document: its own, its draft's, both or none. */
  storedIdsOf(id: string): string[] {
    return [id, DRAFTS + id].filter((form) => this.index.has(form))
  }

  formsOf(id: string): Forms {
    const versions = this.releases.versionIdsOf(id).flatMap((version) => this.index.get(version) ?? [])
    return {published: this.index.get(id), draft: this.index.get(DRAFTS + id), versions}
  }

  /** Whether this run has changed a document since it last read it, so that its revision is not known. */
  isStale(id: string): boolean {
    return this.#changed.has(id)
  }

  /** The documents that refer to a target: strongly (`strengths`), or weakly until it is published (`awaited`). */
  referrersOf(isTarget: (id: string) => boolean, how: 'strengths' | 'awaited'): string[] {
    const ids: string[] = []
    for (const [id, stored] of this.index)
      if (stored[how]?.split(',').some((target) => target && isTarget(target))) ids.push(id)
    return ids
  }

  /** Reads documents as they are now, and brings the index up to date. */
  async read(ids: string[]): Promise<Map<string, Document>> {
    // A dry run writes nothing, so it need not look for documents created since the scan.
    const documents = await this.#dataset.read(
      this.#dryRun ? ids.filter((id) => this.index.has(id) && !this.#simulated.has(id)) : ids,
    )
    for (const id of ids) {
      const position = this.#simulated.get(id)
      const document = position === undefined ? documents.get(id) : this.#spool.read(position)
      if (document) documents.set(id, document)
      this.#set(id, document && summarize(document))
      this.#changed.delete(id)
    }
    return documents
  }

  /** Takes note of a committed change that a later step may read. */
  note(id: string, document: Document | undefined): void {
    if (this.#dryRun) this.#simulated.set(id, document && this.#spool.append(document))
    this.noteWritten(id, document)
  }

  /** Like `note`, for a document that no later step reads. Unless `isNeeded`, it is only counted, to spare memory. */
  noteWritten(id: string, document: Document | undefined, isNeeded = true): void {
    if (!isNeeded && !this.index.has(id)) this.size++
    else {
      this.#set(id, document && summarize(document))
      this.#changed.add(id)
    }
  }

  close(): void {
    this.#spool.close()
  }

  #set(id: string, stored: Stored | undefined): void {
    this.size += Number(stored !== undefined) - Number(this.index.has(id))
    if (stored) this.index.set(id, stored)
    else this.index.delete(id)
  }
}
