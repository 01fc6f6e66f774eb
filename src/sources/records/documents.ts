import type {SchemaType} from '@sanity/types'
import {JAVASCRIPT_DATE} from '../../lib/dates.ts'
import {Problem} from '../../lib/errors.ts'
import {plural, shorten, shortHash} from '../../lib/text.ts'
import {asFields, asText, type Fields, isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {DRAFTS} from '../../model/document.ts'
import type {DocumentEntry, Notice} from '../../pipeline/source.ts'
import {distinctlyNamed, fieldName, type Naming, toStorable} from '../../site/field-names.ts'
import {withoutSecretFields} from '../../site/secrets.ts'
import {draftMarkOfRecord} from '../../site/visibility.ts'
import type {ColumnKind} from './columns.ts'
import {asFieldType, isQuantity, MISFIT} from './field-types.ts'
import type {Found, FoundRecord, Survey} from './found.ts'
import {type ChosenKey, continues, KeyChoice, keyAt, VARIANT_COLUMN} from './keys.ts'
import {isMissing} from './numbers.ts'
import type {RecordsSettings} from './options.ts'
import {StoredIds} from './stored-ids.ts'

/** Only a plain record has an `original`: `transform` may have left a secret out, which the report must not show. */
export type Mapped = Pick<DocumentEntry, 'document' | 'warnings' | 'original' | 'mustBeUnique'> & {key: string}

const bigintAsText = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value)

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
function fieldsOf({record, cells}: Pick<FoundRecord, 'record' | 'cells'>): Fields {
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
  return shortHash(JSON.stringify(content, bigintAsText), 20)
}

/** Makes one document of each record, with no code from the user. */
export class PlainMapper implements Survey {
  readonly stored: StoredIds
  /** By place: the key that a record had when its file was read as Windows-1252. */
  readonly garbledKeys = new Map<string, string>()
  /** How many records each field marks as drafts. */
  readonly #draftMarks = new Map<string, number>()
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

  kindOf(name: string): ColumnKind {
    const type = this.#fields.get(name)
    if (type) return isQuantity(type) ? 'quantity' : 'text'
    return name === fieldName(this.#options.idField ?? 'id') ? 'text' : undefined
  }

  observe(record: unknown, cells?: Record<string, string>): boolean {
    return !isObject(record) || this.#keys.observe(fieldsOf({record, cells}), cells)
  }

  /** The key that the first release gave a record. */
  firstKeyOf(found: FoundRecord): string {
    const fields = fieldsOf(found)
    const idField = this.#keys.givenIn(found.cells ?? fields)
    return idField ? keyAt(found.cells ?? fields, idField) : hashOfRecord(fields, found.cells)
  }

  /** Joins to each row the rows that go on with its record. */
  async *joinRows(rows: AsyncIterable<Found>): AsyncGenerator<Found> {
    let open: FoundRecord | undefined
    for await (const found of rows) {
      if (!('record' in found && found.cells)) {
        yield found
        continue
      }
      const {cells} = found
      const {idField = '', continued} = this.#decide(cells)
      const first = open?.cells
      if (first && keyAt(cells, idField) === keyAt(first, idField) && continues(first, cells))
        open?.following?.push(fieldsOf(found))
      else if (continued.size) {
        if (open) yield open
        open = {...found, following: []}
      } else yield found
    }
    if (open) yield open
  }

  map(found: FoundRecord): Mapped {
    const {record, cells, place, following} = found
    const all = fieldsOf(found)
    const {idField, continued} = this.#decide(cells ?? all)
    const key = idField ? requiredKey(cells ?? all, idField) : hashOfRecord(all, cells)
    const id = this.stored.idFor(key, idField, () => this.garbledKeys.get(place) ?? this.firstKeyOf(found))
    const mark = draftMarkOfRecord(all)
    if (mark) this.#draftMarks.set(mark, (this.#draftMarks.get(mark) ?? 0) + 1)

    const warnings: Warning[] = []
    const fields = this.#withoutSecrets(all, warnings)
    // The copy lacks a class's `toJSON`, which could show what is not stored.
    let shown = warnings.length ? fields : {...asFields(record)}
    if (cells) shown = this.#withoutSecrets(cells, [])
    const original = {format: 'record', text: shorten(JSON.stringify(shown, bigintAsText, 2), 20_000)} as const

    const rows = following?.map((row) => this.#withoutSecrets(row, warnings))
    if (rows) addRows(fields, rows, continued)
    this.#fit(fields)
    const document = {_id: mark ? DRAFTS + id : id, _type: this.#type, ...fields}
    return {document, key, warnings, original, mustBeUnique: idField !== undefined}
  }

  *summary(): Generator<Notice> {
    const idField = this.#choice?.idField
    if (this.#choice && !idField) {
      const message =
        'There is no "id" field, so each id is made from all of a record’s values. On a later run, a changed record becomes a new document, and --prune removes the old one.'
      const advice = 'Name a field that tells records apart with --id-field.'
      yield {kind: 'warning', warning: {code: 'no-id-field', message, advice}}
    }
    if (idField && idField !== (this.#options.idField ?? 'id'))
      yield {kind: 'note', text: `Records are told apart by "${idField}". --id-field names another field.`}
    for (const [field, count] of this.#draftMarks)
      yield {kind: 'note', text: `"${field}" marks ${plural(count, 'record')} as not public. Such a record is a draft.`}
  }

  /** The field that the user names as the id is no secret: every document's id spells it out. */
  #withoutSecrets(fields: Fields, warnings: Warning[]): Fields {
    const {allowField = [], idField = []} = this.#options
    return asFields(withoutSecretFields('', fields, {options: {allowField: [allowField, idField].flat()}, warnings}))
  }

  #decide(first: Fields): ChosenKey {
    this.#choice ??= this.#keys.decide(first, this.stored.fieldsInUse)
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
  const usual = [...columns].some((name) => VARIANT_COLUMN.test(name)) ? 'variants' : 'rows'
  const filled = items.filter((item) => Object.keys(item).length)
  if (filled.length) fields[usual in fields ? `${usual}List` : usual] = filled
}
