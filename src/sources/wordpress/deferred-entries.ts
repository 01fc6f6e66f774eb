import {plural} from '../../lib/text.ts'
import {asText, lookUp} from '../../lib/values.ts'
import {isDraftId} from '../../model/document.ts'
import {listOption} from '../../pipeline/options.ts'
import type {DocumentEntry, Entry} from '../../pipeline/source.ts'
import {mappedType, renamedTypes} from '../../schema/map/import-map.ts'
import {metaLeftBehind} from './mapping/custom-fields.ts'
import {translationsDocument} from './mapping/documents.ts'
import type {References} from './mapping/references.ts'
import type {WordPressOptions} from './options.ts'
import {isCalled, OTHER_TYPES, type Plan} from './selection.ts'
import type {Author, Item, Post, Site, Term} from './site.ts'

/** The query keys by which WordPress also serves an item. */
function shortLinksOf({kind}: Post | Term | Author, type: string | undefined): string[] {
  if (kind === 'post') return type === 'page' ? ['p', 'page_id'] : ['p']
  if (kind === 'author') return ['author']
  return type === 'category' ? ['cat'] : []
}

/** What is gathered item by item, and can only be written or said at the end of a run. */
export class DeferredEntries {
  readonly #site: Site
  readonly #options: WordPressOptions
  readonly #plan: Plan
  readonly #references: References
  /** The `_type` that `transform` gave each document type. */
  readonly #finalTypes = new Map<string, string>()
  readonly #translations = new Map<string, {documentType: string; schemaType: string; ids: Record<string, string>}>()
  readonly #metaLeftBehind = new Map<string, number>()

  constructor(site: Site, options: WordPressOptions, plan: Plan, references: References) {
    this.#site = site
    this.#options = options
    this.#plan = plan
    this.#references = references
  }

  *translations(isSkipped: (id: string) => boolean): Generator<Entry> {
    for (const [id, {documentType, schemaType, ids}] of this.#translations) {
      const document = translationsDocument(id, documentType, schemaType, ids)
      const remaining = Object.values(ids).filter((member) => !isSkipped(`${documentType}-${member}`))
      if (remaining.length > 1) yield {kind: 'document', document, origin: {id}, warnings: []}
    }
  }

  /** Keeps what the end of the run needs of an item: its URLs, its translations and its unused meta. */
  record(type: string, item: Item, entry: DocumentEntry): void {
    const {document} = entry
    const finalType = mappedType(this.#options.map, document._type)
    this.#finalTypes.set(type, finalType)
    if (item.kind !== 'post' && item.kind !== 'term' && item.kind !== 'author') return
    if (lookUp(this.#options.map, document._type) !== false)
      this.#notePage(entry, item, [type, document._type, finalType])
    if (item.kind === 'author') return

    for (const key of metaLeftBehind(item, listOption(this.#options.meta)))
      this.#metaLeftBehind.set(key, (this.#metaLeftBehind.get(key) ?? 0) + 1)
    const members = Object.values(item.translations ?? {}).sort((a, b) => a.localeCompare(b, 'en', {numeric: true}))
    if (members.length < 2) return
    for (const member of members) this.#references.want(type, member)
    this.#translations.set(`translations-${type}-${members[0]}`, {
      documentType: type,
      schemaType: finalType,
      ids: item.translations ?? {},
    })
  }

  /** `types` are the names that its type has on its way. */
  #notePage(entry: DocumentEntry, item: Post | Term | Author, types: string[]): void {
    const {document, warnings} = entry
    const {redirects, writesRedirects} = this.#plan
    const {id, link: permalink = ''} = item
    if (!URL.canParse(permalink)) return
    // A date that `transform` has changed has no time zone but UTC.
    const day = (item.kind === 'post' && document.date === item.date && item.day) || asText(document.date).slice(0, 10)
    const {path, warning} = redirects.place(document, types, {id, permalink, day})
    const shortLinks = /^\d+$/.test(id)
      ? shortLinksOf(item, types[0]).map((query) => `${this.#site.url}/?${query}=${id}`)
      : []
    const former = item.kind === 'post' ? item.formerLinks : []
    entry.page = {addresses: [permalink], ...(path ? {path, former, shortLink: shortLinks[0]} : {})}
    if (isDraftId(document._id) || !writesRedirects) return
    redirects.add(path, {current: [permalink, ...shortLinks], former})
    if (warning) warnings.push(warning)
  }

  /** A setting for a type that does not exist would otherwise do nothing, unnoticed. */
  *#strayNames(): Generator<Entry> {
    const {types, redirects, selection} = this.#plan
    const known = [...OTHER_TYPES, ...types.map(({documentType}) => documentType)]
    // A route may be for a type that `transform` makes, which only a whole run is sure to meet.
    const mayBeMade = (name: string): boolean =>
      [...this.#finalTypes.values(), ...Object.values(renamedTypes(this.#options.map))].includes(name) ||
      (!selection.isWhole && Object.keys(this.#options.transform ?? {}).length > 0)
    const strays = {
      '`transform`': Object.keys(this.#options.transform ?? {}).filter((name) => !known.includes(name)),
      '`routes`': redirects.types.filter((name) => !known.includes(name) && !mayBeMade(name)),
      '--public-type': listOption(this.#options.publicType).filter(
        (word) => !types.some((type) => isCalled(type, word)),
      ),
    }
    for (const [setting, names] of Object.entries(strays))
      for (const name of names) {
        const message = `${setting} names the type "${name}", which this source does not have.`
        yield {
          kind: 'warning',
          warning: {code: 'no-such-type', name, message, advice: `Its types are: ${known.join(', ')}.`},
        }
      }
  }

  *notes(assetFields: Set<string>): Generator<Entry> {
    yield* this.#strayNames()
    if (assetFields.size)
      yield {
        kind: 'note',
        text: `The custom fields of attachments (${[...assetFields].join(', ')}) go on their assets. A query reads them as asset->fields.`,
      }
    const {since, redirects, writesRedirects, selection} = this.#plan
    if (since)
      yield {
        kind: 'note',
        text: '--since misses what WordPress gives no new date: comments that were edited or approved later, and changes to reusable blocks and media. Run once without it before launch.',
      }
    if (writesRedirects && !selection.isWhole)
      yield {kind: 'note', text: 'The redirect files cover only the types of this run. Run without --type for all.'}
    for (const {name, documentType, isPrivate} of this.#plan.types.filter(
      ({mayBePrivate, documentType}) => mayBePrivate && this.#finalTypes.has(documentType),
    )) {
      if (isPrivate) {
        yield {kind: 'note', text: `"${name}" is not public on the site, so it arrived as drafts (${documentType}).`}
        continue
      }
      const cause = this.#site.isRemote
        ? 'the site shows this type only to a caller with credentials'
        : 'an export file does not say whether a custom type is public'
      const message = `"${name}" arrived as drafts (${documentType}), because ${cause}.`
      yield {
        kind: 'warning',
        warning: {
          code: 'type-as-drafts',
          name,
          message,
          advice: `If it is public, add --public-type=${name}, or name it in --type.`,
        },
      }
    }
    const keys = [...this.#metaLeftBehind].sort(([, a], [, b]) => b - a)
    if (keys.length) {
      const shown = keys
        .slice(0, 8)
        .map(([key]) => key)
        .join(', ')
      const text = `${plural(keys.length, 'meta key')} left behind: ${shown}${keys.length > 8 ? ', … (all in the report)' : ''}. --meta KEY stores one.`
      yield {kind: 'note', text, details: {metaLeftBehind: Object.fromEntries(keys)}}
    }
    for (const warning of redirects.warnings()) yield {kind: 'warning', warning}
  }
}
