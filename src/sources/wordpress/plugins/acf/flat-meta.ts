import {addTo, asFields, asList, asObjects, asText, type Fields, lookUp} from '../../../../lib/values.ts'
import {isInternalType} from '../../common/roles.ts'
import type {FieldValue} from '../../site.ts'
import {unserialize} from '../../wxr/php.ts'
import type {WxrIndex} from '../../wxr/wxr-index.ts'
import {contentOf, textOf, type XmlRecord} from '../../wxr/xml-record.ts'
import {definedFields, group} from '../fields.ts'
import {type FieldTypes, looksLikeDate, looksLikeRichText, typedValue} from './values.ts'

// ACF stores nested fields as flat meta: `address_city` is in the group `address`, and `crew_0_name` in a row of `crew`.

interface Definition {
  type: string
  parentId?: string
  /** The field is shown to editors when all the rules of one of these lists hold. */
  conditions: Fields[][]
}

/** ACF keeps fields, groups and types as posts, with their settings as the content. */
export const settingsOf = (record: XmlRecord): Fields => asFields(unserialize(contentOf(record)))

/** Returns a look-up of the export's field definitions, by key. It lacks the groups that a site keeps in code. */
function readDefinitions(wxr: WxrIndex): (key: string) => Definition | undefined {
  const byKey = new Map<string, Definition>()
  for (const row of wxr.ofType('acf-field')) {
    const record = wxr.record(row)
    const {type, new_lines: newLines, conditional_logic: conditions} = settingsOf(record)
    byKey.set(textOf(record, 'wp:post_name'), {
      type: type === 'textarea' && newLines === 'wpautop' ? 'wysiwyg' : asText(type),
      parentId: row.parentId,
      conditions: asList(conditions).map(asObjects),
    })
  }
  // A cloned field's key is the key of the clone, followed by the key of the original.
  return (key) => byKey.get(key) ?? byKey.get(key.slice(key.lastIndexOf('field_')))
}

/** A rule that cannot be judged here counts as met. */
function holds({field, operator, value: wanted}: Fields, siblings: Map<string, unknown>): boolean {
  if (!siblings.has(asText(field))) return true
  const values = [siblings.get(asText(field))].flat().map(asText).filter(Boolean)
  if (operator === '==') return values.includes(asText(wanted))
  if (operator === '!=') return !values.includes(asText(wanted))
  if (operator === '==empty') return !values.length
  return operator !== '!=empty' || values.length > 0
}

/** A field that its conditions hide keeps the value that it last had. `siblings`: the stored values, by field key. */
function isShown(definition: Definition | undefined, siblings: Map<string, unknown>): boolean {
  const conditions = definition?.conditions ?? []
  return !conditions.length || conditions.some((rules) => rules.every((rule) => holds(rule, siblings)))
}

const MEDIA_NAME =
  /image|photo|picture|portrait|logo|icon|hero|cover|thumb|banner|background|gallery|file|pdf|download|attachment/i
const SWITCH_NAME = /^(is|has|show|hide|enable|disable|display|use)_|_(enabled|visible|hidden)$/
const POST_NAME = /(^|_)(featured|related|parent|page|post)(_|$)/

/** Returns a binary search for the keys that start with a prefix, since a post can have thousands. Keeps their order. */
function prefixSearch(keys: string[]): (prefix: string) => string[] {
  const sorted = keys.map((key, place) => ({key, place})).sort((a, b) => (a.key < b.key ? -1 : 1))
  return (prefix) => {
    let start = 0
    for (let end = sorted.length; start < end; ) {
      const middle = (start + end) >> 1
      if ((sorted[middle]?.key ?? '') < prefix) start = middle + 1
      else end = middle
    }
    let end = start
    while (sorted[end]?.key.startsWith(prefix)) end++
    return sorted
      .slice(start, end)
      .sort((a, b) => a.place - b.place)
      .map(({key}) => key)
  }
}

/** Rebuilds ACF's fields from flat meta, by the definitions in the export where it has them. */
export class FlatMetaReader {
  /** The names of the fields whose type had to be guessed. */
  readonly guessed = new Set<string>()
  readonly chosenTypes: FieldTypes
  readonly definitionOf: (fieldKey: string) => Definition | undefined
  readonly #wxr: WxrIndex

  constructor(wxr: WxrIndex, chosenTypes: FieldTypes) {
    this.#wxr = wxr
    this.chosenTypes = chosenTypes
    this.definitionOf = readDefinitions(wxr)
  }

  read(meta: Fields, offset: number): Record<string, FieldValue> {
    const keys = Object.keys(meta).filter((key) => fieldKeyOf(key, meta).startsWith('field_'))
    return keys.length ? readLevel(keys, '', {meta, offset, reader: this}) : {}
  }

  guessType(name: string, stored: unknown): string {
    if (looksLikeRichText(stored)) return 'wysiwyg'
    if (looksLikeDate(stored) && /date|day|published|released/i.test(name)) return 'date_picker'
    if (!/^\d+$/.test(asText([stored].flat()[0]))) return 'text'
    if (/^[01]$/.test(asText(stored)) && SWITCH_NAME.test(name)) return 'true_false'
    this.guessed.add(name)
    const types = [stored].flat().map((id) => this.#wxr.posts.get(asText(id))?.type)
    if (types.every((type) => type === 'attachment') && (MEDIA_NAME.test(name) || Array.isArray(stored)))
      return /file|pdf|download|attachment/i.test(name) ? 'file' : 'image'
    const isContent = types.every((type) => type !== undefined && !isInternalType(type))
    const namesPost = POST_NAME.test(name) && !/count|number|per_|limit/.test(name)
    return isContent && (Array.isArray(stored) || namesPost) ? 'relationship' : 'text'
  }
}

const fieldKeyOf = (key: string, meta: Fields): string => asText(meta[`_${key}`])

/**
 * The fields of an item, a group or a row. `keys` are the meta keys that start with `prefix`, in the order in which
 * ACF saved them: a group comes after its parts.
 */
function readLevel(
  keys: string[],
  prefix: string,
  item: {meta: Fields; offset: number; reader: FlatMetaReader},
): Record<string, FieldValue> {
  const {meta, offset, reader} = item
  const places = new Map(keys.map((key, place) => [key, place]))
  const placeOf = (key: string): number => places.get(key) ?? 0
  const definitionOf = (key: string): Definition | undefined => reader.definitionOf(fieldKeyOf(key, meta))
  const startingWith = prefixSearch(keys)
  const nestedKeys = new Set<string>()

  /** The keys of a field's parts. They are then no longer fields of this level. */
  function takeParts(key: string, isPart: (part: string) => boolean): string[] {
    const parts = startingWith(`${key}_`).filter((part) => !nestedKeys.has(part) && isPart(part))
    for (const part of parts) nestedKeys.add(part)
    return parts
  }

  function typeOf(key: string): string {
    const name = key.slice(prefix.length)
    const known = lookUp(reader.chosenTypes, name) ?? definitionOf(key)?.type
    if (known) return known
    if (startingWith(`${key}_0_`).length) return Array.isArray(meta[key]) ? 'flexible_content' : 'repeater'
    const isGroup = meta[key] === '' && keys[placeOf(key) - 1]?.startsWith(`${key}_`)
    return isGroup ? 'group' : reader.guessType(name, meta[key])
  }

  function readGroup(key: string): FieldValue | undefined {
    const definition = definitionOf(key)
    // A sibling's name can start with the group's name.
    const parts = takeParts(key, (part) =>
      definition
        ? definitionOf(part)?.parentId !== definition.parentId
        : placeOf(part) < placeOf(key) || key in reader.chosenTypes,
    )
    return group(readLevel(parts, `${key}_`, item))
  }

  /** A repeater stores its number of rows, and flexible content the name of each row's layout. */
  function readRows(key: string, type: string): FieldValue {
    const rowOf = (part: string): string => /^(\d+)_./.exec(part.slice(key.length + 1))?.[1] ?? ''
    const cells = takeParts(key, (part) => rowOf(part) !== '')
    const cellsByRow = new Map<string, string[]>()
    for (const cell of cells) addTo(cellsByRow, rowOf(cell), cell)
    const layouts =
      type === 'repeater'
        ? Array.from({length: Math.min(Number(meta[key]) || 0, cells.length)}, () => undefined)
        : asList(meta[key]).map(asText)
    const toRow = (layout: string | undefined, index: number): FieldValue => ({
      kind: 'object',
      type: layout,
      fields: readLevel(cellsByRow.get(String(index)) ?? [], `${key}_${index}_`, item),
    })
    return {kind: 'list', items: layouts.map(toRow)}
  }

  function readField(key: string): FieldValue | undefined {
    const type = typeOf(key)
    if (type === 'group' || type === 'clone') return readGroup(key)
    if (type === 'repeater' || type === 'flexible_content') return readRows(key, type)
    return typedValue(type, meta[key], offset)
  }

  const siblings = new Map(keys.map((key) => [fieldKeyOf(key, meta), meta[key]]))
  const values = new Map<string, FieldValue | undefined>()
  // Shortest first, so that a group or a repeater takes its parts before they are read as fields of this level.
  for (const key of keys.toSorted((a, b) => a.length - b.length)) {
    const field = nestedKeys.has(key) ? undefined : readField(key)
    values.set(key, field && !isShown(definitionOf(key), siblings) ? {kind: 'hidden', field} : field)
  }
  return definedFields(keys.map((key) => [key.slice(prefix.length), values.get(key)]))
}
