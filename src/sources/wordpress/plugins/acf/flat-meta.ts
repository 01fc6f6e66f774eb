import {addTo, asList, asText, type Fields, lookUp} from '../../../../lib/values.ts'
import {isInternalType} from '../../common/core-types.ts'
import type {FieldValue} from '../../site.ts'
import type {Catalogue} from '../../wxr/wxr-index.ts'
import {definedFields} from '../fields.ts'
import {type Definition, Definitions, isShown} from './definitions.ts'
import {type FieldTypes, groupValue, looksLikeDate, looksLikeRichText, typedValue} from './values.ts'

const NAMES_MEDIA =
  /image|photo|picture|portrait|logo|icon|hero|cover|thumb|banner|background|gallery|file|pdf|download|attachment/i
const NAMES_SWITCH = /^(is|has|show|hide|enable|disable|display|use)_|_(enabled|visible|hidden)$/
const NAMES_POST = /(^|_)(featured|related|parent|page|post)(_|$)/

/** Returns a search for the keys that start with a prefix. They come in their given order. */
function searchIn(keys: string[]): (prefix: string) => string[] {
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
  /** Fields whose type had to be guessed. */
  readonly guessed = new Set<string>()
  readonly #definitions: Definitions
  readonly #catalogue: Catalogue
  readonly #chosen: FieldTypes

  constructor(catalogue: Catalogue, chosen: FieldTypes) {
    this.#catalogue = catalogue
    this.#chosen = chosen
    this.#definitions = new Definitions(catalogue)
  }

  read(meta: Fields, offset: number): Record<string, FieldValue> {
    const keys = Object.keys(meta).filter((key) => asText(meta[`_${key}`]).startsWith('field_'))
    return keys.length ? this.#readLevel(keys, '', meta, offset) : {}
  }

  #guess(name: string, stored: unknown): string {
    if (looksLikeRichText(stored)) return 'wysiwyg'
    if (looksLikeDate(stored) && /date|day|published|released/i.test(name)) return 'date_picker'
    if (!/^\d+$/.test(asText([stored].flat()[0]))) return 'text'
    if (/^[01]$/.test(asText(stored)) && NAMES_SWITCH.test(name)) return 'true_false'
    this.guessed.add(name)
    const types = [stored].flat().map((id) => this.#catalogue.cards.get(asText(id))?.type)
    if (types.every((type) => type === 'attachment') && (NAMES_MEDIA.test(name) || Array.isArray(stored)))
      return /file|pdf|download|attachment/i.test(name) ? 'file' : 'image'
    const isContent = types.every((type) => type !== undefined && !isInternalType(type))
    const isNamedSo = NAMES_POST.test(name) && !/count|number|per_|limit/.test(name)
    return isContent && (Array.isArray(stored) || isNamedSo) ? 'relationship' : 'text'
  }

  /** `keys` are those that start with `prefix`, in the order in which ACF saved them: a group after its parts. */
  #readLevel(keys: string[], prefix: string, meta: Fields, offset: number): Record<string, FieldValue> {
    const taken = new Set<string>()
    const places = new Map(keys.map((key, place) => [key, place]))
    const definitionOf = (key: string): Definition | undefined => this.#definitions.of(asText(meta[`_${key}`]))
    const startingWith = searchIn(keys)
    const partsOf = (parent: string): string[] => startingWith(`${parent}_`).filter((key) => !taken.has(key))
    const take = (parts: string[]): string[] => {
      for (const part of parts) taken.add(part)
      return parts
    }
    const precedes = (part: string, key: string): boolean => (places.get(part) ?? 0) < (places.get(key) ?? 0)

    const typeOf = (key: string): string => {
      const name = key.slice(prefix.length)
      const known = lookUp(this.#chosen, name) ?? definitionOf(key)?.type
      if (known) return known
      if (startingWith(`${key}_0_`).length) return Array.isArray(meta[key]) ? 'flexible_content' : 'repeater'
      const isGroup = meta[key] === '' && keys[(places.get(key) ?? 0) - 1]?.startsWith(`${key}_`)
      return isGroup ? 'group' : this.#guess(name, meta[key])
    }

    const readGroup = (key: string): FieldValue | undefined => {
      const definition = definitionOf(key)
      // A sibling's name can start like the group's.
      const isPart = (part: string): boolean =>
        definition ? definitionOf(part)?.parentId !== definition.parentId : precedes(part, key) || key in this.#chosen
      return groupValue(this.#readLevel(take(partsOf(key).filter(isPart)), `${key}_`, meta, offset))
    }

    const readRows = (key: string, type: string): FieldValue => {
      const rowOf = (part: string): string => /^(\d+)_./.exec(part.slice(key.length + 1))?.[1] ?? ''
      const cells = take(partsOf(key).filter(rowOf))
      const cellsByRow = new Map<string, string[]>()
      for (const cell of cells) addTo(cellsByRow, rowOf(cell), cell)
      const layouts =
        type === 'repeater'
          ? Array.from({length: Math.min(Number(meta[key]) || 0, cells.length)}, () => undefined)
          : asList(meta[key]).map(asText)
      const row = (layout: string | undefined, index: number): FieldValue => ({
        kind: 'object',
        type: layout,
        fields: this.#readLevel(cellsByRow.get(String(index)) ?? [], `${key}_${index}_`, meta, offset),
      })
      return {kind: 'list', items: layouts.map(row)}
    }

    const readField = (key: string): FieldValue | undefined => {
      const type = typeOf(key)
      if (type === 'group' || type === 'clone') return readGroup(key)
      if (type === 'repeater' || type === 'flexible_content') return readRows(key, type)
      return typedValue(type, meta[key], offset)
    }

    const siblings = new Map(keys.map((key) => [asText(meta[`_${key}`]), meta[key]]))
    const values = new Map<string, FieldValue | undefined>()
    // Shortest first, so that a parent takes its parts.
    for (const key of keys.toSorted((a, b) => a.length - b.length)) {
      const field = taken.has(key) ? undefined : readField(key)
      values.set(key, field && !isShown(definitionOf(key), siblings) ? {kind: 'hidden', field} : field)
    }
    return definedFields(keys.map((key) => [key.slice(prefix.length), values.get(key)]))
  }
}
