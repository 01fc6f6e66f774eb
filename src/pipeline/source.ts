import type {Problem} from '../lib/errors.ts'
import type {Warning} from '../lib/warning.ts'
import type {AssetKind, Document} from '../model/document.ts'
import type {Media} from './assets/media.ts'
import type {Original} from './report/original.ts'
import type {PageAddresses} from './report/pages.ts'
import type {SideFile} from './report/side-files.ts'
import type {Unseen} from './unseen/unseen.ts'

export interface DocumentEntry {
  kind: 'document'
  /** With a `drafts.` id when it is not public, and with `_sanityAsset` for its media. */
  document: Document
  /** `madeFrom`: where `transform` gave it its id, the id of the one document that it was made from. */
  origin: {id: string; url?: string; madeFrom?: string}
  /** `transform` added it, and may do so for other items too. */
  isAdded?: boolean
  /** The id that references use, when `transform` gave it another. */
  formerId?: string
  warnings: Warning[]
  /** What is known about the URLs in `_sanityAsset`. */
  media?: Map<string, Media>
  original?: Original
  /** For `verify`, where the old site had a page for it. */
  page?: PageAddresses
  /** The markup in `original` that is left out on purpose. */
  leftOut?: string[]
  /** For the report, since `map` may give the title any name. */
  title?: string
  /** The field that `map` puts the body in. */
  bodyPath?: string
  /** The values that `map` leaves out. */
  omitted?: unknown[]
  /** The source withheld some fields, so those that the dataset has are kept. */
  isPartial?: boolean
  /** What the source could not see, so that what the dataset has of it is kept. */
  unseen?: Unseen
  /** Nobody asked for it by name, so it is skipped where the user has a document or a type of their own in its place. */
  givesWay?: boolean
  /** Where it is in the source, such as a line or a file, for messages. */
  place?: string
  /** A second document with this id is a fault, not a repeat to merge. */
  mustBeUnique?: boolean
}

export type Entry =
  | DocumentEntry
  /** References to `id` are removed. Without an id, it stands for `count` items. `removal` is that of an earlier run's copy. */
  | {
      kind: 'skipped'
      type: string
      reason: string
      id?: string
      title?: string
      count?: number
      removal?: Removal
      isHidden?: boolean
    }
  /** `id` is that of its document, where known. A `drafts.` id still gets an earlier run's copy unpublished. */
  | {kind: 'failed'; type: string; label: string; problem: Problem; id?: string}
  /** An asset to import for its own sake. */
  | {kind: 'media'; assetKind: AssetKind; media: Media}
  | {kind: 'warning'; warning: Warning}
  /** Something worth knowing that is no fault. */
  | {kind: 'note'; text: string; details?: Record<string, unknown>}
  /** That many more documents are to come. */
  | {kind: 'expected'; count: number}

/** A document that this source wrote earlier and did not yield in this run. */
export interface Absent {
  id: string
  type: string
  originId: string
  madeFrom?: string
  isPublished: boolean
}

/** `hidden`: still there, but not public. `trashed`: gone and not public. */
export type Removal = 'gone' | 'hidden' | 'trashed'

/** All that the pipeline knows of where content comes from. */
export interface Source {
  /** Stored in `imported.source`. It tells one source's documents from another's. */
  name: string
  entries(): AsyncIterable<Entry>
  /** Is shown what it wrote earlier, before `entries` is called. `id` is as it would give it, and `originId` as it did. */
  noteStored?(id: string, originId: string, document: Document): void
  /** Only some of its items were asked for. */
  isExcerpt?: boolean
  /** Whether this run reads every item of a document type, named as it is before `transform`. Absent: it does. */
  readsAllOf?(type: string): boolean
  /** The folders from which local media may be read. */
  folders?: string[]
  /** Whether an id has the form of those this source makes. */
  ownsId?(id: string): boolean
  /** What became of absent documents. Those left out are still at the source, or were not asked for. */
  removals(absent: Absent[]): Promise<Map<string, Removal>>
  /** The id of a document without which this one must not be public. */
  publicWith?(document: Document): string | undefined
  /** The document types that it can have, where it knows them before it is read. */
  documentTypes?: string[]
  /** A command that gives a place to what the schema lacks, as a sentence. */
  schemaAdvice?: string
  /** Files to put beside the report, by name. */
  files?(): Promise<Record<string, SideFile>>
  close?(): void
}
