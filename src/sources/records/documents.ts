import type {SchemaType} from '@sanity/types'
import {JAVASCRIPT_DATE} from '../../lib/dates.ts'
import {Problem} from '../../lib/errors.ts'
import {shorten, shortHash} from '../../lib/text.ts'
import {asFields, asText, type Fields, isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, DRAFTS} from '../../model/document.ts'
import {distinctlyNamed, fieldName, type Naming, toStorable} from '../../site/field-names.ts'
import {withoutSecretFields} from '../../site/secrets.ts'
import {draftMarkOfRecord} from '../../site/visibility.ts'
import type {ColumnKind} from './columns.ts'
import {asFieldType, isQuantity, MISFIT} from './field-types.ts'
import {type ChosenKey, continues, KeyChoice, keyAt} from './keys.ts'
import {isMissing} from './numbers.ts'
import type {RecordsSettings} from './options.ts'
import type {Reading, RecordReading, Survey} from './reading.ts'
import {StoredIds} from './stored-ids.ts'

export interface Mapped {
  document: Document
  key: string
  /** The record, for the report. */
  shown: Fields
  warnings: Warning[]
}

/** MongoDB's exports wrap ids, dates and long numbers. */
function unwrap(value: unknown): unknown {
  if (value instanceof Uint8Array)
    throw new Problem('It holds binary data.', 'Turn that into a file or text in `transform`.')
  if (!isObject(value)) return value
  const wrapped = value.$oid ?? value.$date ?? value.$numberLong
  return wrapped === undefined || Object.keys(value).length > 1 ? value : unwrap(wrapped)
}

const AT_TOP: Naming = {nameOf: fieldName, winner: 'exact', reserved: ['imported']}
/** Within a record, Sanity's own keys keep their meaning. */
const WITHIN: Naming = {
  nameOf: (key) => (/^_(type|key|ref|weak)$/.test(key) ? key : fieldName(key)),
  winner: 'exact',
  unwrap,
}

/** A record with names that Sanity takes. A table's columns are named already. */
function fieldsOf({record, cells}: Pick<RecordReading, 'record' | 'cells'>): Fields {
  if (!isObject(record) || record instanceof Uint8Array)
    throw new Problem('It is not an object with fields.', 'Make a document of it in `transform`.')
  if (cells) return record
  const fields: Fields = {}
  for (const [name, value] of distinctlyNamed(Object.entries(record), AT_TOP)) fields[name] = toStorable(value, WITHIN)
  return fields
}

/** Stored ids depend on this exact recipe, in which a cell with a date in JavaScript's format counts as text. */
function hashOfRecord(fields: Fields, cells: Record<string, string> = {}): string {
  const dates = Object.entries(cells).filter(([, text]) => JAVASCRIPT_DATE.test(text))
  const content = Object.entries({...fields, ...Object.fromEntries(dates)}).sort(([a], [b]) => (a < b ? -1 : 1))
  return shortHash(
    JSON.stringify(content, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
    20,
  )
}

/** Makes one document of each record, with no code from the user. */
export class PlainMapper implements Survey {
  readonly stored: StoredIds
  /** By place: the key that a record had when its file was read as Windows-1252. */
  readonly garbledKeys = new Map<string, string>()
  /** How many records each field marks as drafts. */
  readonly draftMarks = new Map<string, number>()
  readonly #type: string
  readonly #fields: Map<string, SchemaType>
  readonly #options: RecordsSettings
  readonly #keys: KeyChoice
  /** Made when the first record is read. */
  #choice: ChosenKey | undefined

  constructor(type: string, fields: Map<string, SchemaType>, options: RecordsSettings) {
    this.#type = type
    this.#fields = fields
    this.#options = options
    this.#keys = new KeyChoice(options.idField, type)
    this.stored = new StoredIds(type)
  }

  get hasRecords(): boolean {
    return this.#choice !== undefined
  }

  get idField(): string | undefined {
    return this.#choice?.idField
  }

  kindOf(name: string): ColumnKind {
    const type = this.#fields.get(name)
    if (type) return isQuantity(type) ? 'quantity' : 'text'
    return name === fieldName(this.#options.idField ?? 'id') ? 'text' : undefined
  }

  observe(record: unknown, cells?: Record<string, string>): boolean {
    return !isObject(record) || this.#keys.observe(fieldsOf({record, cells}), cells)
  }

  /** The key that the first release gave a record. */
  firstKeyOf(reading: RecordReading): string {
    const fields = fieldsOf(reading)
    const idField = this.#keys.givenIn(reading.cells ?? fields)
    return idField ? keyAt(reading.cells ?? fields, idField) : hashOfRecord(fields, reading.cells)
  }

  /** Joins to each row the rows that go on with its record. */
  async *joinRows(readings: AsyncIterable<Reading>): AsyncGenerator<Reading> {
    let open: RecordReading | undefined
    for await (const reading of readings) {
      if (!('record' in reading && reading.cells)) {
        yield reading
        continue
      }
      const {cells} = reading
      const {idField = '', continued} = this.#decide(cells)
      const first = open?.cells
      if (first && keyAt(cells, idField) === keyAt(first, idField) && continues(first, cells))
        open?.following?.push(fieldsOf(reading))
      else if (continued.size) {
        if (open) yield open
        open = {...reading, following: []}
      } else yield reading
    }
    if (open) yield open
  }

  map(reading: RecordReading): Mapped {
    const {record, cells, place, following} = reading
    const all = fieldsOf(reading)
    const {idField, continued} = this.#decide(cells ?? all)
    const key = idField ? requiredKey(cells ?? all, idField) : hashOfRecord(all, cells)
    const id = this.stored.idFor(key, idField, () => [this.garbledKeys.get(place) ?? this.firstKeyOf(reading)])
    const mark = draftMarkOfRecord(all)
    if (mark) this.draftMarks.set(mark, (this.draftMarks.get(mark) ?? 0) + 1)

    const warnings: Warning[] = []
    const fields = this.#withoutSecrets(all, warnings)
    let shown = warnings.length ? {...fields} : asFields(record)
    if (cells) shown = this.#withoutSecrets(cells, [])
    if (following)
      addRows(
        fields,
        following.map((row) => this.#withoutSecrets(row, warnings)),
        continued,
      )
    this.#fit(fields)
    return {document: {_id: mark ? DRAFTS + id : id, _type: this.#type, ...fields}, key, shown, warnings}
  }

  /** The field that the user names as the id is no secret: every document's id spells it out. */
  #withoutSecrets(fields: Fields, warnings: Warning[]): Fields {
    const {allowField = [], idField = []} = this.#options
    return asFields(withoutSecretFields('', fields, {options: {allowField: [allowField, idField].flat()}, warnings}))
  }

  #decide(first: Fields): ChosenKey {
    this.#choice ??= this.#keys.decide(first, (name) => this.stored.usesField(name))
    return this.#choice
  }

  #fit(fields: Fields): void {
    for (const [name, type] of this.#fields) {
      const value = fields[name]
      if (value == null) continue
      const isEmpty = value === '' || (isQuantity(type) && isMissing(asText(value) || '?'))
      const fitted = isEmpty ? undefined : asFieldType(value, type, this.#options)
      if (fitted === MISFIT) {
        const advice = isQuantity(type)
          ? 'Correct it. If it could mean two things, add --date-order or --decimal.'
          : 'Correct it, or convert it in `transform`.'
        throw new Problem(
          `Column "${name}" holds ${shorten(JSON.stringify(value), 60)}, which does not fit the field’s type, ${type.name}.`,
          advice,
        )
      }
      fields[name] = fitted
    }
  }
}

function requiredKey(fields: Fields, idField: string): string {
  const key = keyAt(fields, idField)
  if (key) return key
  const name = idField.includes('.') ? idField : fieldName(idField)
  const advice =
    name in fields ? 'Give it one.' : `Its fields are: ${Object.keys(fields).join(', ')}. Name one with --id-field.`
  throw new Problem(`It has no value in "${name}", from which the id is made.`, advice)
}

/** Adds a list to `fields` with an item for each of the record's rows. An item has the columns in which the rows differ. */
function addRows(fields: Fields, following: Fields[], columns: Set<string>): void {
  const items = [fields, ...following].map((row) =>
    Object.fromEntries(Object.entries(row).filter(([name]) => columns.has(name))),
  )
  const usual = [...columns].some((name) => /^(variant|option)/.test(name)) ? 'variants' : 'rows'
  const filled = items.filter((item) => Object.keys(item).length)
  if (filled.length) fields[usual in fields ? `${usual}List` : usual] = filled
}
