import {asFields, asList, asText, type Fields, isObject, objectsIn, unique} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {type Document, isDraftId} from '../model/document.ts'
import {differingFields, markerOf, type ReadingRecord} from './marker.ts'

// A source may see less than an earlier run did, as WordPress does without credentials. So a document's marker records
// how it was read and which fields that reading could not see, and a later run keeps what only the earlier one saw.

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
export interface ItemReading {
  /** The way of reading the site, such as `export`. */
  name: string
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

interface MergeOptions {
  /** Where `map` puts a field. */
  pathsOf(field: string): string[]
  isTransformed: boolean
  /** `--overwrite` stores only what was read, but still keeps what was refused. */
  overwrite: boolean
  /** Whether the document of this id is gone at the source. */
  isGone(id: string): boolean
}

/** Whether the stored value is to be kept in place of the incoming one. */
type Preference = (stored: unknown, incoming: unknown) => boolean

const contentOf = (document: Fields): [string, unknown][] =>
  Object.entries(document).filter(([name]) => !name.startsWith('_') && name !== 'imported')

const ofType = (value: unknown, type: string): Fields[] => objectsIn(value, ({_type}) => _type === type)
const targetsIn = (value: unknown): string[] =>
  objectsIn(value, ({_ref}) => Boolean(_ref)).map(({_ref}) => asText(_ref))
const holdsObjects = (value: unknown): boolean => [value].flat().some(isObject)

/** A rendered page has these whenever its stored form has them, or has something better. */
const NEVER_HIDDEN = ['block', 'span', 'link', 'internalLink', 'reference', 'image', 'externalImage', 'file', 'html']

/** The `html` blocks of `one` that `other` lacks. */
function markupOnlyIn(one: unknown, other: unknown): Fields[] {
  const shared = new Set(ofType(other, 'html').map(({html}) => html))
  return ofType(one, 'html').filter(({html}) => !shared.has(html))
}

/** Whether stored rich text has a type, such as footnotes, that rendering hid, or markup that rendered as nothing. */
function hasMoreThanRendered(stored: unknown, rendered: unknown): boolean {
  const typesIn = (value: unknown): unknown[] => objectsIn(value, ({_type}) => _type !== 'span').map(({_type}) => _type)
  const [storedTypes, renderedTypes] = [typesIn(stored), typesIn(rendered)]
  const shown = new Set([undefined, ...NEVER_HIDDEN, ...renderedTypes])
  const markup = markupOnlyIn(stored, rendered).length
  const gainsNothing = renderedTypes.length <= storedTypes.length - markup
  return storedTypes.some((type) => !shown.has(type)) || (markup > 0 && gainsNothing)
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

/** What is known of a stored document that an earlier run wrote, and that nobody has edited. */
interface Earlier {
  isOtherReading: boolean
  isItemUnchanged: boolean
  saw(field: string): boolean
}

function earlierOf(stored: Document, incoming: Document, {name, modified = ''}: ItemReading): Earlier {
  // A document that does not say how it was read counts as read in the fullest way.
  const record = markerOf(stored)?.reading ?? {}
  const storedAsOf = record.modified ?? (asText(stored.modified) || asText(stored._updatedAt))
  const hasChanged = Date.parse(modified) > Date.parse(storedAsOf)
  // A draft's text may have been taken out before the item was published.
  const isNewlyPublic = isDraftId(stored._id) && !isDraftId(incoming._id)
  return {
    isOtherReading: record.name !== name,
    isItemUnchanged: !hasChanged && !isNewlyPublic,
    saw: (field) => !record.unseen?.includes(field),
  }
}

function isStoredBetter({kind, isRefused = false}: Gap, field: string, earlier: Earlier): Preference {
  const isUpToDate = earlier.isItemUnchanged && (earlier.isOtherReading || isRefused)
  const wasSeen = earlier.saw(field)
  const byKind: Record<Gap['kind'], Preference> = {
    hidden: (_, incoming) => incoming === undefined || (isRefused && wasSeen),
    partial: (stored, incoming) =>
      incoming === undefined || (isUpToDate && wasSeen && targetsIn(stored).length > targetsIn(incoming).length),
    default: (_, incoming) => incoming === undefined && isUpToDate,
    rendered: (stored, incoming) => isUpToDate && Array.isArray(incoming) && hasMoreThanRendered(stored, incoming),
    unrendered: (stored, incoming) =>
      isUpToDate && Array.isArray(incoming) && markupOnlyIn(incoming, stored).length > 0,
    alt: (stored, incoming) => checksumOf(incoming) !== undefined && checksumOf(incoming) === checksumOf(stored),
  }
  return byKind[kind]
}

/** The places where a stored value may be better, each with the fields that it stands for. */
function* candidates(
  stored: Document,
  gaps: Gap[],
  {namedFields, hidesFields}: ItemReading,
  earlier: Earlier,
  {pathsOf, isTransformed, overwrite}: MergeOptions,
): Generator<{path: string; fields: string[]; isBetter: Preference}> {
  const storedNames = contentOf(stored).map(([name]) => name)
  for (const gap of gaps) {
    // `transform` may have put rich text or an image under any name.
    const elsewhere = isTransformed && ['rendered', 'unrendered', 'alt'].includes(gap.kind) ? storedNames : []
    for (const field of gap.fields)
      for (const path of unique([...pathsOf(field), ...elsewhere]))
        yield {path, fields: [field], isBetter: isStoredBetter(gap, field, earlier)}
  }

  // A stored field that the reading does not name may be hidden from it, or made by `transform` of a field in a gap.
  const isKnownOther = earlier.isOtherReading && markerOf(stored)?.reading !== undefined
  const newGaps = gaps.filter((gap) => isTransformed && (gap.isRefused || isKnownOther) && gap.fields.some(earlier.saw))
  if (!newGaps.length && !(hidesFields && earlier.isOtherReading && !overwrite)) return
  const named = new Set([...namedFields, ...namedFields.flatMap(pathsOf)].map((path) => path.replace(/\..*/, '')))
  // Where a refusal hid a field's type, an image may have come as its bare id.
  const mayLackType = newGaps.some(({kind, isRefused}) => kind === 'hidden' && isRefused)
  const isBetter: Preference = (value, incoming) =>
    incoming === undefined || (mayLackType && holdsObjects(value) && !holdsObjects(incoming))
  const fields = newGaps.flatMap((gap) => gap.fields)
  for (const path of storedNames.filter((name) => !named.has(name))) yield {path, fields, isBetter}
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
export function recordOf({name, modified, gaps}: ItemReading): ReadingRecord {
  const unseen = gaps.filter(({kind}) => kind === 'hidden' || kind === 'partial').flatMap(({fields}) => fields)
  return {name, modified, unseen: unique(unseen).sort()}
}

/** For an item of which the source withheld fields that it cannot name. */
export function withStoredFields(incoming: Document, stored: Document): Document {
  return {...structuredClone(Object.fromEntries(contentOf(stored))), ...incoming}
}

/** `incoming` with what only an earlier run saw, from the document that it wrote. Undefined when there is none. */
export function keepUnseen(
  incoming: Document,
  stored: Document,
  reading: ItemReading,
  options: MergeOptions,
): {document: Document; record: ReadingRecord; warning?: Warning} | undefined {
  const {overwrite, isGone} = options
  const gaps = reading.gaps.filter(({isRefused}) => isRefused || !overwrite)
  const isRefused = gaps.some((gap) => gap.isRefused)
  const earlier = earlierOf(stored, incoming, reading)
  const keptFields = new Set<string>()
  let document = structuredClone(incoming)
  for (const {path, fields, isBetter} of candidates(stored, gaps, reading, earlier, options))
    document = chooseAt(document, stored, path.split('.'), (value, before) => {
      if (!isBetter(before, value) || targetsIn(before).some(isGone)) return value
      for (const field of fields) keptFields.add(field)
      return structuredClone(before)
    }) as Document
  const keepsFields = differingFields(incoming, document).length > 0
  if (isRefused || !overwrite) restoreLinks(document, stored, reading.openLinks, isGone)
  const kept = differingFields(incoming, document)
  if (!kept.length) return undefined

  // The record goes on naming the fuller reading, so that the next run keeps these fields too.
  const {name, modified, unseen = []} = recordOf(reading)
  const record = {
    name: keepsFields ? markerOf(stored)?.reading?.name : name,
    modified,
    unseen: unseen.filter((field) => !keptFields.has(field)),
  }
  // A refusal has its own warning.
  return {document, record, warning: isRefused ? undefined : keptWarning(kept)}
}
