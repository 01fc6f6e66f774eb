import {asText, type Fields} from '../../lib/values.ts'
import {fieldName} from '../../site/field-names.ts'
import {stepsOf, valueAt} from './paths.ts'

/** Fields that tell records apart wherever they occur. */
const SURE_IDS = ['sys.id', 'uuid', 'guid']
/** Fields that may also name something else, such as the product of an order's line. */
const LIKELY_IDS = [
  'itemId',
  'recordId',
  'objectId',
  'documentId',
  'entryId',
  'postId',
  'productId',
  'nid',
  'node.id',
  'handle',
  'slug',
  'sku',
]
const MAX_MISFITS = 100
export const VARIANT_COLUMN = /^(variant|option)/
const TITLES = ['title', 'name', 'productName', 'postTitle']

/** The fields that may tell records apart, the best first. */
export const usualIdFields = (type: string): string[] => [...SURE_IDS, `${type}Id`, ...LIKELY_IDS]

/** The text in a field, or at a path. A table's header may have a dot in it. */
export function keyAt(fields: Fields, idField: string): string {
  const stepName = (step: string): string => (/^\d+$/.test(step) ? step : fieldName(step))
  const value = fields[fieldName(idField)] ?? valueAt(fields, stepsOf(idField).map(stepName))
  return typeof value === 'bigint' ? String(value) : asText(value)
}

/** A row goes on with the record that `first` began when the row is another variant, or lacks the title or most cells. */
export function continues(first: Record<string, string>, row: Record<string, string>): boolean {
  const title = TITLES.find((name) => first[name])
  const isOtherVariant = (name: string): boolean => VARIANT_COLUMN.test(name) && row[name] !== first[name]
  if (title) return !row[title] || (row[title] === first[title] && Object.keys(row).some(isOtherVariant))
  const filled = Object.keys(first).filter((name) => first[name])
  return filled.filter((name) => !row[name]).length * 2 >= filled.length
}

/** The columns that a continuing row adds. A row that repeats the title repeats other cells too, which add nothing. */
function addedColumns(first: Record<string, string>, row: Record<string, string>): string[] {
  const filled = Object.keys(row).filter((name) => row[name])
  if (!TITLES.some((name) => row[name])) return filled
  return filled.filter((name) => row[name] !== first[name] || VARIANT_COLUMN.test(name))
}

/** Tries one field as the id, on all records. */
class Candidate implements ChosenKey {
  readonly idField: string
  readonly continued = new Set<string>()
  /** The keys so far. Undefined when no check is needed, or when too many keys were missing or repeated. */
  #seen: Set<string> | undefined
  #misfits = 0
  #first: {key: string; cells: Record<string, string>} | undefined

  constructor(idField: string, checksKeys: boolean) {
    this.idField = idField
    this.#seen = checksKeys ? new Set() : undefined
  }

  /** Where rows go on with records, the field is plainly the id, and a few repeated keys are faults of the file. */
  get isUnique(): boolean {
    if (!this.#seen) return false
    return this.#misfits === 0 || (this.continued.size > 0 && this.#misfits <= this.#seen.size / 2)
  }

  observe(fields: Fields, cells: Record<string, string> | undefined): void {
    const key = keyAt(fields, this.idField)
    if (cells && key && key === this.#first?.key && continues(this.#first.cells, cells)) {
      for (const name of addedColumns(this.#first.cells, cells)) if (cells[name] !== key) this.continued.add(name)
      return
    }
    this.#first = cells && {key, cells}
    if (!key || this.#seen?.has(key)) this.#misfits++
    if (this.#misfits > MAX_MISFITS) this.#seen = undefined
    this.#seen?.add(key)
  }
}

export interface ChosenKey {
  idField?: string
  /** The columns that rows fill when they go on with a record. */
  continued: Set<string>
}

/** Chooses the field that tells records apart. A source that can be read twice passes all records to `observe` first. */
export class KeyChoice {
  readonly #stated: string | undefined
  readonly #usual: string[]
  #candidates: Candidate[] | undefined

  constructor(stated: string | undefined, type: string) {
    this.#stated = stated
    this.#usual = usualIdFields(type)
  }

  /** The id field that needs no search: the field that the user states, or `id`. */
  givenIn(fields: Fields): string | undefined {
    return this.#stated ?? ('id' in fields ? 'id' : undefined)
  }

  /** Returns whether more records can change the choice. */
  observe(fields: Fields, cells: Record<string, string> | undefined): boolean {
    const given = this.givenIn(fields)
    this.#candidates ??= given
      ? [new Candidate(given, false)]
      : this.#usual.filter((name) => keyAt(fields, name)).map((name) => new Candidate(name, true))
    for (const candidate of this.#candidates) candidate.observe(fields, cells)
    return cells ? this.#candidates.length > 0 : this.#candidates.some(({isUnique}) => isUnique)
  }

  /** `known`: the id fields of earlier runs. Such a field stays the id even when a key has since been repeated. */
  decide(first: Fields, known: Set<string>): ChosenKey {
    const candidates = this.#candidates ?? []
    const found = candidates.find(({idField}) => known.has(idField)) ?? candidates.find(({isUnique}) => isUnique)
    const sure = this.#candidates ? undefined : SURE_IDS.find((name) => keyAt(first, name))
    const idField = this.givenIn(first) ?? found?.idField ?? sure
    return {idField, continued: candidates.find((candidate) => candidate.idField === idField)?.continued ?? new Set()}
  }
}
