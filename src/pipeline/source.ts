import type {Problem} from '../lib/errors.ts'
import type {Warning} from '../lib/warning.ts'
import type {AssetKind, Document} from '../model/document.ts'
import type {Media} from './assets/media.ts'
import type {PageUrls} from './report/pages.ts'
import type {ItemReading} from './unseen.ts'

type Transformed = Document | Document[] | null | undefined
export type TransformResult = Transformed | Promise<Transformed>

/** Returns the document to write, several, or null to skip the item. Returning nothing keeps the document. */
export type Transform<Item = never, Given = Document> = (document: Given, item: Item) => TransformResult

/** The text that a document's body was made from, for the report to show and to check against. */
export interface Original {
  format: 'html' | 'wordpress' | 'markdown' | 'record'
  text: string
}

/** A file to put beside the report. */
export interface SideFile {
  content: string
  /** The run read only some of what the file covers. */
  mayLackEntries?: boolean
  /** The URLs that a file of this kind has an entry for. */
  keysIn?(content: string): string[]
}

export interface DocumentEntry {
  kind: 'document'
  /** With a `drafts.` id when it is not public, and with `_sanityAsset` for its media. */
  document: Document
  /** For the `imported` marker. `madeFrom`: the id of the document that this one was split from, or renamed from. */
  origin: {id: string; url?: string; madeFrom?: string}
  warnings: Warning[]
  /** What `transform` gets beside the document. Without it, the document does not go through `transform`. */
  item?: unknown
  /** Is told what `transform` made of the document, before the next entry is asked for. */
  onTransformed?(result: Entry): void
  /** What is known about a URL in `_sanityAsset`. */
  describeMedia?(url: string): Media | undefined
  original?: Original
  /** The markup in `original` that is left out on purpose. */
  leftOut?: string[]
  /** For `verify`, where the old site had a page for it. */
  page?: PageUrls
  /** How the item was read, where other ways of reading see more or less. */
  reading?: ItemReading
  /** The source withheld fields that it cannot name, so all that the dataset has are kept. */
  isWithheld?: boolean
  /** Nobody asked for it by name, so it is skipped where the user has a document or a type of their own in its place. */
  givesWay?: boolean
  /** Where it is in the source, such as a line or a file, for messages. */
  place?: string
  /** A second document with this id is a fault, not a repeat to merge. */
  mustBeUnique?: boolean
}

/** What a source says beside its documents. */
export type Notice =
  /** References to `id` are removed. Without an id, it stands for `count` items. */
  | {
      kind: 'skipped'
      type: string
      reason: string
      id?: string
      title?: string
      count?: number
      /** What this means for a document that an earlier run made of the item. */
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

export type Entry = DocumentEntry | Notice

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
  /** What became of absent documents. Those left out are still at the source, or were not asked for. */
  removals(absent: Absent[]): Promise<Map<string, Removal>>
  /** The user's `transform` for a document type. */
  transformFor?(type: string): Transform | undefined
  /** Is shown each document that it wrote earlier, before `entries` is called. `id` lacks the id prefix. */
  noteStored?(id: string, originId: string, document: Document): void
  /** Only some of its items were asked for. */
  isExcerpt?: boolean
  /** Whether this run reads every item of a document type, named as it is before `transform`. Default: unless an excerpt. */
  readsAllOf?(type: string): boolean
  /** The folders from which local media may be read. */
  folders?: string[]
  /** Whether an id has the form of those this source makes. */
  ownsId?(id: string): boolean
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

/** A setting for a type that does not exist would otherwise do nothing, unnoticed. */
export function noSuchType(setting: string, name: string, advice: string): Notice {
  const message = `${setting} names the type "${name}", which this source does not have.`
  return {kind: 'warning', warning: {code: 'no-such-type', name, message, advice}}
}
