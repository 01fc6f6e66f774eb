import type {Warning} from '../lib/warning.ts'
import type {Media} from '../pipeline/assets/media.ts'
import type {Notice, SideFile, Source} from '../pipeline/source.ts'
import type {Homes} from './homes.ts'
import type {LinkedItem, SiteItem, Upload} from './items.ts'

/** One way of reading a site. */
export interface Reading {
  /** Stored in `imported.reading`. */
  name: string
  /** The kinds of item that may have further fields, which this reading does not even name. */
  hidesFieldsOf: SiteItem['kind'][]
  /** A link's target may be there although this reading does not find it. */
  hidesLinkTargets: boolean
}

/** Items come in batches, so that their links and media are looked up in few requests. */
export type Read =
  | {kind: 'items'; items: SiteItem[]}
  /** The item could not be asked for, so references to it stay. */
  | {kind: 'unread'; id: string}
  | Notice

/** What became of an item, after `transform`. */
export type Outcome = 'public' | 'draft' | 'skipped' | 'failed'

export const isImported = (outcome: Outcome | undefined): boolean => outcome === 'public' || outcome === 'draft'

/** What a reader may ask while it reads. */
export interface Progress {
  /** Undefined for an item that has not been given yet. */
  outcomeOf(id: string): Outcome | undefined
  /** Reads, ahead of time, the items that documents refer to. */
  readReferenced(): AsyncIterable<Read>
}

export interface Link {
  href: string
  /** The `_type` of what holds it, such as `link`, `button` or `image`. */
  holder: string
  /** The URL of the image that holds it, or empty. */
  imageUrl: string
  item: SiteItem
}

export type LinkTarget =
  | {item: LinkedItem}
  | {upload: Upload}
  /** A page of the old site that no item stands for. `refusal`: the source refused to say. */
  | {isMissing: true; refusal?: Warning}

/** A URL that the old site itself redirects. Either side may be a path. */
export interface RedirectRule {
  from: string
  to: string
  isPermanent: boolean
}

/** What a platform must supply. Documents, references, menus, translations and redirects are made from it. */
export interface SiteReader extends Omit<Source, 'entries' | 'files' | 'publicWith'> {
  /** For a site that can be read in several ways, which see more or less of it. */
  reading?: Reading
  items(progress: Progress): AsyncIterable<Read>
  /** The items of these ids, which documents refer to. Not needed where `items` gives all. */
  itemsOf?(type: string, ids: string[]): AsyncIterable<Read>
  /** Where each link leads, in the same order. Undefined leaves a link as it is. */
  findTargets(links: Link[]): Promise<(LinkTarget | undefined)[]>
  /** Looks up a batch's uploads. The function that it gives is also asked for those that `transform` adds. */
  findMedia(uploads: MediaUse[]): Promise<(url: string, item: SiteItem) => Media | undefined>
  /** What is known only when all has been read. */
  closingNotices?(): AsyncIterable<Notice> | Iterable<Notice>
  /** Absent in a run that reads too little for redirect files. */
  redirects?: {
    /** Some types are not read. */
    omitsTypes: boolean
    own?(): Promise<{rules: RedirectRule[]; homes: Homes}>
  }
  /** The document type that a key of `routes` means, where that can be spelled in several ways. */
  documentTypeOf?(name: string): string
  /** The old site's sitemap, to put beside the report. */
  sitemap?: Promise<Record<string, SideFile>>
}

export interface MediaUse {
  url: string
  /** Visitors download it, as opposed to seeing or playing it in a page. */
  isDownload: boolean
}
