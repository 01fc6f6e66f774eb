import {lookUp} from '../lib/values.ts'
import {type Document, isDraftId, publishedId} from '../model/document.ts'
import {documentReferences} from '../pipeline/dataset-index.ts'
import type {ImportOptions} from '../pipeline/options.ts'
import {type Entry, type Notice, noSuchType, type Source} from '../pipeline/source.ts'
import {type ImportMap, mappedPaths, mappedType, renamedTypes} from '../schema/map/import-map.ts'
import {entriesOf} from './entries.ts'
import type {CommentItem, SiteItem} from './items.ts'
import {isImported, type Outcome, type Read, type SiteReader} from './reader.ts'
import {Redirects} from './redirects/redirects.ts'
import type {Route} from './redirects/routes.ts'
import {References} from './references.ts'
import {Translations} from './translations.ts'

type Options = ImportOptions & {transform?: unknown}

function outcomeOf(entry: Entry): Outcome {
  if (entry.kind === 'document') return isDraftId(entry.document._id) ? 'draft' : 'public'
  return entry.kind === 'skipped' ? 'skipped' : 'failed'
}

/** The id of the entry that a stored comment is on. */
function entryOfComment(document: Document, map: ImportMap | undefined): string | undefined {
  if (!/(^|[-_])comment-\d+$/.test(document._id)) return undefined
  const paths = [...mappedPaths(map, 'comment', 'post'), 'post']
  return documentReferences(paths.map((path) => document[path.replace(/\..*/, '')]))[0]?._ref
}

/** One run over a site: the items that the reader gives, then those that they refer to, then what spans items. */
class SiteImport {
  readonly redirects: Redirects
  readonly #reader: SiteReader
  readonly #options: Options
  readonly #references: References
  readonly #translations = new Translations()
  /** What became of each item, by the id of its document before `transform`. */
  readonly #outcomes = new Map<string, Outcome>()
  /** Every `_type` that a document has had, before and after `transform`. */
  readonly #typesMet = new Set<string>()

  constructor(reader: SiteReader, options: Options, routes: Record<string, Route>) {
    this.#reader = reader
    this.#options = options
    this.redirects = new Redirects(routes, reader)
    this.#references = new References(options.limit !== undefined)
  }

  async *entries(): AsyncGenerator<Entry> {
    const reader = this.#reader
    yield* this.#import(
      reader.items({
        outcomeOf: (id) => this.#outcomes.get(id),
        // Whether an author is public depends on all that they wrote, so authors wait.
        readReferenced: () => this.#readReferenced(['author']),
      }),
    )
    yield* this.#import(this.#readReferenced([]))
    yield* this.#translations.entries((id) => this.#outcomes.get(id) === 'skipped')
    if (this.redirects.isWritten && reader.redirects?.own) this.redirects.addOwnRules(await reader.redirects.own())
    yield* reader.closingNotices?.() ?? []
    yield* this.#strayRoutes()
    yield* this.redirects.notices()
  }

  async *#import(reads: AsyncIterable<Read>): AsyncGenerator<Entry> {
    for await (const read of reads) {
      if (read.kind === 'items') yield* this.#importItems(read.items)
      else if (read.kind === 'skipped') yield* this.#skip(read)
      else if (read.kind === 'unread') this.#outcomes.set(read.id, 'failed')
      else {
        if (read.kind === 'failed' && read.id) this.#outcomes.set(publishedId(read.id), 'failed')
        yield read
      }
    }
  }

  *#skip(notice: Extract<Notice, {kind: 'skipped'}>): Generator<Entry> {
    if (!notice.id || !this.#outcomes.has(notice.id)) yield notice
    if (notice.id) this.#outcomes.set(notice.id, 'skipped')
  }

  async *#readReferenced(exceptTypes: string[]): AsyncGenerator<Read> {
    if (!this.#reader.itemsOf) return
    const isDue = (id: string): boolean => !this.#outcomes.has(id)
    for (const [type, wanted] of this.#references.takeWanted(exceptTypes)) {
      const ids = wanted.filter(isDue)
      if (ids.length) yield* this.#reader.itemsOf(type, ids)
      for (const id of ids.filter(isDue))
        yield {kind: 'skipped', type, id, reason: 'referred to, but not at the source'}
    }
  }

  async *#importItems(given: SiteItem[]): AsyncGenerator<Entry> {
    const comments = given.filter((item) => item.kind === 'comment')
    const others = given.filter((item) => item.kind !== 'comment')
    const all = [...others, ...(comments.length ? yield* this.#followEntries(comments) : [])]
    // Only an item that was read on request comes again. Two different items with one id are merged by the pipeline.
    const fresh = this.#reader.itemsOf ? all.filter(({id}) => !this.#outcomes.has(id)) : all
    const items = [...new Map(fresh.map((item) => [item.id, item])).values()]
    const entries = await entriesOf(items, this.#reader, this.#references, this.#options)
    for (const item of items) {
      const entry = entries.get(item) as Entry
      this.#outcomes.set(item.id, outcomeOf(entry))
      yield entry.kind === 'document' ? {...entry, onTransformed: (result) => this.#noteResult(item, result)} : entry
    }
  }

  /** A comment is imported only with its entry, and is public only if that is, in which `transform` has a say. */
  async *#followEntries(comments: CommentItem[]): AsyncGenerator<Entry, CommentItem[]> {
    for (const {entry} of comments) this.#references.want(entry)
    yield* this.#import(this.#readReferenced(['comment', 'author']))
    const kept: CommentItem[] = []
    for (const comment of comments) {
      const {type, id, entry, isPublic} = comment
      const outcome = this.#outcomes.get(entry.id)
      const removal = outcome === 'skipped' ? 'gone' : undefined
      if (isImported(outcome)) kept.push({...comment, isPublic: isPublic && outcome === 'public'})
      else yield* this.#skip({kind: 'skipped', type, id, reason: 'on something that is not imported', removal})
    }
    return kept
  }

  #noteResult(item: SiteItem, result: Entry): void {
    this.#outcomes.set(item.id, outcomeOf(result))
    if (result.kind !== 'document') return
    const {map} = this.#options
    const {_type} = result.document
    const typeNames = [item.type, _type, mappedType(map, _type)]
    for (const type of typeNames) this.#typesMet.add(type)
    if (lookUp(map, _type) !== false) this.redirects.addPage(result, item, typeNames)

    const translations = ('translations' in item && item.translations) || {}
    if (Object.keys(translations).length < 2) return
    for (const id of Object.values(translations)) this.#references.want({type: item.type, id})
    this.#translations.add(mappedType(map, _type), translations)
  }

  *#strayRoutes(): Generator<Notice> {
    const {documentTypes = [...this.#typesMet], isExcerpt} = this.#reader
    // A route may be for a type that `transform` makes, which only a whole run is sure to meet.
    if (isExcerpt && this.#options.transform) return
    const known = [...documentTypes, ...this.#typesMet, ...Object.values(renamedTypes(this.#options.map))]
    for (const name of Object.keys(this.redirects.routes).filter((type) => !known.includes(type)))
      yield noSuchType('`routes`', name, `Its types are: ${documentTypes.join(', ')}.`)
  }
}

/** The source for the pipeline that a platform's reader stands for. */
export function siteSource(reader: SiteReader, options: Options, routes: Record<string, Route>): Source {
  const siteImport = new SiteImport(reader, options, routes)
  return {
    ...reader,
    entries: () => siteImport.entries(),
    publicWith: (document) => entryOfComment(document, options.map),
    files: async () => ({...siteImport.redirects.files(), ...(await reader.sitemap)}),
  }
}
