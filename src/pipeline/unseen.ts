import {asFields, asList, asText, type Fields, isObject, objectsIn, unique} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {type Document, isDraftId} from '../model/document.ts'
import {differingFields, markerOf, type ReadingRecord} from './marker.ts'

// A source may see less than an earlier run did, as WordPress does without credentials. So a document's marker records
// how it was read and which fields that reading could not see, and a later run keeps what only the earlier one saw.

/** One way of reading a site. */
export interface Reading {
  /** Stored in `imported.reading.name`. */
  name: string
  /** The kinds of item that may have further fields, which this reading does not even name. */
  hidesFieldsOf: string[]
  /** A link's target may be there although this reading does not find it. */
  hidesLinkTargets: boolean
}

/** Fields of one item that a reading could not see, by their names before `transform` and `map`. */
export interface Gap {
  fields: string[]
  /**
   * - `hidden`: their values did not come.
   * - `partial`: some of the images and references in them did not come.
   * - `default`: the site fills them by a rule that this reading does not know.
   * - `rendered`: rich text came only as the site shows it, which hides footnotes and the like.
   * - `unrendered`: rich text came with markup in place of what the site shows for it.
   * - `alt`: an image came without its alternative text.
   */
  kind: 'hidden' | 'partial' | 'default' | 'rendered' | 'unrendered' | 'alt'
  /** The source refused a request that it normally answers. */
  isRefused?: boolean
}

/** How one item was read. */
export interface Sight {
  reading: string
  /** When the item last changed at the source. */
  modified?: string
  gaps: Gap[]
  /** The URLs of the links whose target may be there unseen. */
  openLinks: string[]
  /** The fields that the reading saw or has a gap for, empty ones too. */
  namedFields: string[]
  /** The item may have fields beyond those. */
  hidesFields: boolean
}

/** What the run knows beside the two documents. */
export interface Circumstances {
  /** Where `map` puts a field. */
  pathsOf(field: string): string[]
  isTransformed: boolean
  /** `--overwrite` stores only what was read, but still keeps what was refused. */
  overwrite: boolean
  /** Whether the document of this id is gone at the source. */
  isGone(id: string): boolean
}

const contentOf = (document: Fields): [string, unknown][] =>
  Object.entries(document).filter(([name]) => !name.startsWith('_') && name !== 'imported')

const ofType = (value: unknown, type: string): Fields[] => objectsIn(value, ({_type}) => _type === type)
const targetsIn = (value: unknown): string[] =>
  objectsIn(value, ({_ref}) => Boolean(_ref)).map(({_ref}) => asText(_ref))
const holdsObjects = (value: unknown): boolean => [value].flat().some(isObject)

/** A rendered page has these whenever its stored form has them, or has something better. */
const NEVER_HIDDEN = ['block', 'span', 'link', 'internalLink', 'reference', 'image', 'externalImage', 'file', 'html']

function hasMoreTypes(stored: unknown, incoming: unknown): boolean {
  const typesIn = (value: unknown): unknown[] => objectsIn(value, () => true).map(({_type}) => _type)
  const shown = new Set([undefined, ...NEVER_HIDDEN, ...typesIn(incoming)])
  return typesIn(stored).some((type) => !shown.has(type))
}

function lacksMarkupOf(stored: unknown, incoming: unknown): boolean {
  const kept = new Set(ofType(stored, 'html').map(({html}) => html))
  return ofType(incoming, 'html').some(({html}) => !kept.has(html))
}

/** `holder`, with what `choose` makes of the value at a path. In a list, a step names the kind of item, as in `map`. */
function chooseAt(
  holder: unknown,
  stored: unknown,
  [name, ...rest]: string[],
  choose: (incoming: unknown, stored: unknown) => unknown,
): unknown {
  if (stored === undefined) return holder
  if (name === undefined) return choose(holder, stored)
  if (Array.isArray(stored)) {
    const isNamed = (item: unknown): boolean => asFields(item)._type === name
    const items = asList(holder)
    const item = items.find(isNamed)
    const chosen = chooseAt(item, stored.find(isNamed), rest, choose)
    if (chosen === item) return holder
    if (item) return items.map((other) => (other === item ? chosen : other))
    return [...items, {...asFields(chosen), _key: `i${items.length}`}]
  }
  if (!isObject(stored) || (holder !== undefined && !isObject(holder))) return holder
  const chosen = chooseAt(holder?.[name], stored[name], rest, choose)
  if (chosen === holder?.[name]) return holder
  return {...(holder ?? {_type: stored._type, _key: stored._key}), [name]: chosen}
}

/** Gives links, in place, the references that the links to the same URLs have in `stored`. */
function restoreLinks(document: Fields, stored: Fields, urls: string[], isGone: (id: string) => boolean): void {
  const isOpen = ({href}: Fields): boolean => urls.includes(asText(href))
  const resolved = objectsIn(stored, (link) => isOpen(link) && link.reference !== undefined)
  for (const link of objectsIn(document, (object) => isOpen(object) && !object.reference)) {
    const type = link._type === 'link' ? 'internalLink' : link._type
    const earlier = resolved.find(({href, _type}) => href === link.href && _type === type)
    if (earlier && !targetsIn(earlier.reference).some(isGone))
      Object.assign(link, {_type: type, reference: earlier.reference})
  }
}

/** The checksum, since a folder and Sanity may read other dimensions. */
const checksumOf = (image: unknown): string | undefined => asText(asFields(asFields(image).asset)._ref).split('-')[1]

/** An incoming document beside the one that an earlier run wrote, and that nobody has edited. */
class Merge {
  document: Document
  /** The fields, by the source's names, for which the stored document has the better value. */
  readonly keptFields = new Set<string>()
  readonly #stored: Document
  readonly #sight: Sight
  readonly #circumstances: Circumstances
  readonly #earlier: ReadingRecord
  /** A document that does not say how it was read counts as read in the fullest way. */
  readonly #isOtherReading: boolean
  readonly #isUnchanged: boolean

  constructor(incoming: Document, stored: Document, sight: Sight, circumstances: Circumstances) {
    this.document = structuredClone(incoming)
    this.#stored = stored
    this.#sight = sight
    this.#circumstances = circumstances
    this.#earlier = markerOf(stored)?.reading ?? {}
    this.#isOtherReading = this.#earlier.name !== sight.reading
    const known = this.#earlier.modified ?? (asText(stored.modified) || asText(stored._updatedAt))
    // A draft's text may have been taken out before the item was published.
    const isNewlyPublic = isDraftId(stored._id) && !isDraftId(incoming._id)
    this.#isUnchanged = !isNewlyPublic && !(Date.parse(sight.modified ?? '') > Date.parse(known))
  }

  fill(gap: Gap): void {
    const {pathsOf, isTransformed} = this.#circumstances
    // `transform` may have put rich text or an image under any name.
    const mayBeAnywhere = isTransformed && ['rendered', 'unrendered', 'alt'].includes(gap.kind)
    for (const field of gap.fields) {
      const paths = [...pathsOf(field), ...(mayBeAnywhere ? Object.keys(this.document) : [])]
      for (const path of unique(paths))
        this.#keepAt(path, field, (incoming, stored) => this.#isBetter(gap, field, stored, incoming))
    }
  }

  /** Keeps the stored fields that the reading does not name, if it or `transform` may be the cause of their absence. */
  fillUnnamed(gaps: Gap[]): void {
    const {pathsOf, isTransformed, overwrite} = this.#circumstances
    const {namedFields, hidesFields} = this.#sight
    const isDue = (gap: Gap): boolean =>
      gap.fields.some((field) => this.#saw(field)) &&
      (gap.isRefused || (this.#isOtherReading && this.#earlier.name !== undefined))
    const renamedGaps = isTransformed ? gaps.filter(isDue) : []
    if (!renamedGaps.length && !(hidesFields && this.#isOtherReading && !overwrite)) return
    const named = new Set([...namedFields, ...namedFields.flatMap(pathsOf)].map((path) => path.replace(/\..*/, '')))
    // Where a refusal hid a field's type, an image may have come as its bare id.
    const mayLackType = renamedGaps.some(({kind, isRefused}) => kind === 'hidden' && isRefused)
    const fields = renamedGaps.flatMap(({fields}) => fields)
    for (const [name] of contentOf(this.#stored).filter(([name]) => !named.has(name)))
      this.#keepAt(name, fields, (incoming, stored) =>
        incoming === undefined ? true : mayLackType && holdsObjects(stored) && !holdsObjects(incoming),
      )
  }

  #saw(field: string): boolean {
    return !this.#earlier.unseen?.includes(field)
  }

  #isBetter({kind, isRefused = false}: Gap, field: string, stored: unknown, incoming: unknown): boolean {
    const isMissing = incoming === undefined
    const isStillValid = this.#isUnchanged && (this.#isOtherReading || isRefused)
    switch (kind) {
      case 'hidden':
        return isMissing || (isRefused && this.#saw(field))
      case 'partial':
        return isMissing || (isStillValid && this.#saw(field) && targetsIn(stored).length > targetsIn(incoming).length)
      case 'default':
        return isMissing && isStillValid
      case 'rendered':
        return isStillValid && Array.isArray(incoming) && hasMoreTypes(stored, incoming)
      case 'unrendered':
        return isStillValid && Array.isArray(incoming) && lacksMarkupOf(stored, incoming)
      case 'alt':
        return checksumOf(incoming) !== undefined && checksumOf(incoming) === checksumOf(stored)
    }
  }

  #keepAt(path: string, fields: string | string[], isBetter: (incoming: unknown, stored: unknown) => boolean): void {
    const choose = (incoming: unknown, stored: unknown): unknown => {
      if (!isBetter(incoming, stored) || targetsIn(stored).some(this.#circumstances.isGone)) return incoming
      for (const field of [fields].flat()) this.keptFields.add(field)
      return structuredClone(stored)
    }
    this.document = chooseAt(this.document, this.#stored, path.split('.'), choose) as Document
  }
}

function keptWarning(fields: string[]): Warning {
  return {
    code: 'kept-unseen',
    message: 'An earlier run stored something that this way of reading the site does not show. It is kept.',
    advice:
      'To update it, read the site as that run did. To remove it, add --overwrite, which also replaces editors’ changes.',
    detail: fields.join(', '),
  }
}

/** What the marker says of a document that holds only what this run read. */
export function recordOf({reading, modified, gaps}: Sight): ReadingRecord {
  const unseen = gaps.filter(({kind}) => kind === 'hidden' || kind === 'partial').flatMap(({fields}) => fields)
  return {name: reading, modified, unseen: unique(unseen).sort()}
}

/** For an item of which the source withheld fields that it cannot name. */
export function withStoredFields(incoming: Document, stored: Document): Document {
  return {...structuredClone(Object.fromEntries(contentOf(stored))), ...incoming}
}

/** `incoming` with what only an earlier run saw, from the document that it wrote. Undefined when there is none. */
export function keepUnseen(
  incoming: Document,
  stored: Document,
  sight: Sight,
  circumstances: Circumstances,
): {document: Document; record: ReadingRecord; warning?: Warning} | undefined {
  const gaps = sight.gaps.filter(({isRefused}) => isRefused || !circumstances.overwrite)
  const isRefused = gaps.some((gap) => gap.isRefused)
  const merge = new Merge(incoming, stored, sight, circumstances)
  for (const gap of gaps) merge.fill(gap)
  merge.fillUnnamed(gaps)
  const {document, keptFields} = merge
  const keepsFields = differingFields(incoming, document).length > 0
  if (isRefused || !circumstances.overwrite) restoreLinks(document, stored, sight.openLinks, circumstances.isGone)
  const kept = differingFields(incoming, document)
  if (!kept.length) return undefined

  const {name, modified, unseen = []} = recordOf(sight)
  const record = {
    name: keepsFields ? markerOf(stored)?.reading?.name : name,
    modified,
    unseen: unseen.filter((field) => !keptFields.has(field)),
  }
  // A refusal has its own warning.
  return {document, record, warning: isRefused ? undefined : keptWarning(kept)}
}
