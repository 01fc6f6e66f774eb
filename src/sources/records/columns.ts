import {type DateOrder, readDate} from '../../lib/dates.ts'
import {Problem} from '../../lib/errors.ts'
import {isSecretField} from '../../lib/secrets.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Decimal, isMissing, readBoolean, readNumber} from './numbers.ts'

const READINGS = {
  '.': (text: string) => readNumber(text, '.'),
  ',': (text: string) => readNumber(text, ','),
  dmy: (text: string) => readDate(text, 'dmy'),
  mdy: (text: string) => readDate(text, 'mdy'),
  boolean: readBoolean,
}
type Way = keyof typeof READINGS

/** These look like numbers and are names: version 1.10 is not 1.1. */
const NAMES_THINGS =
  /^(id|zip|postcode|code|phone|tel|sku|isbn|ean|gtin|upc|barcode|country|section|chapter|clause|version|slug|title|name)$/i

/** What the schema or the id field says about a column, if anything. */
export type ColumnKind = 'text' | 'quantity' | undefined

export interface Conventions {
  decimal?: Decimal
  dateOrder?: DateOrder
}

/** Learns from all of a column's cells how to read them, so that one column has one type. */
export class Column {
  readonly name: string
  readonly header: string
  /** The ways in which every cell so far can be read. */
  #ways: Way[]
  readonly #isText: boolean
  readonly #isGuessed: boolean
  #hasValues = false
  readonly #counts = {cells: 0, numeric: 0, serial: 0}
  #oddOne: string | undefined
  /** The first cell that two of the ways read differently. */
  #doubt: {line: number; text: string} | undefined

  constructor(name: string, header: string, kind: ColumnKind) {
    this.name = name
    this.header = header
    const isName = kind ? kind === 'text' : NAMES_THINGS.test(name.replace(/^.*(?=[A-Z])/, ''))
    this.#isGuessed = !kind
    this.#isText = isName
    this.#ways = isName ? [] : (Object.keys(READINGS) as Way[])
  }

  observe(text: string, line: number): void {
    if (this.#isText || isMissing(text)) return
    this.#tally(text, line)
    if (!this.#ways.length) return
    this.#hasValues = true
    const values = this.#ways.map((way) => READINGS[way](text))
    this.#ways = this.#ways.filter((_, index) => values[index] !== undefined)
    const [first, second] = values.filter((value) => value !== undefined)
    if (second !== undefined && first !== second) this.#doubt ??= {line, text}
  }

  #tally(text: string, line: number): void {
    this.#counts.cells++
    if (/^\p{Sc}?-?\d[\d.,]*( ?(%|\p{Sc}|[a-z]{1,3}))?$/iu.test(text)) this.#counts.numeric++
    if (/^[2-5]\d{4}$/.test(text)) this.#counts.serial++
    if (/[^\d.,\s+-]/.test(text)) this.#oddOne ??= `line ${line} has ${this.#quoted(text)}`
  }

  /** A cell for a message, which must not show a secret. */
  #quoted(text: string): string {
    return isSecretField(this.name, text) ? 'a value that is not shown' : `"${text.slice(0, 40)}"`
  }

  /** Where the type that a column gets may not be the one that was meant. */
  get warning(): Warning | undefined {
    const {cells, numeric, serial} = this.#counts
    const about = {code: 'column-type', name: this.name}
    if (this.#isGuessed && !this.#ways.length && this.#oddOne && numeric * 2 > cells) {
      return {
        ...about,
        message: `The column "${this.header}" looks like numbers but stays text: ${this.#oddOne}.`,
        advice: 'Correct such cells, or convert them in `transform`.',
      }
    }
    if (!cells || serial < cells || !/date|day|born|since|shown|seen|created|updated|published/i.test(this.name))
      return undefined
    return {
      ...about,
      message: `The column "${this.header}" may hold a spreadsheet’s day numbers. They stay numbers.`,
      advice: 'If they are dates, format them as dates and export again.',
    }
  }

  /** The one way left, which also says something about the rest of the file. */
  get way(): Way | undefined {
    return this.#hasValues && this.#ways.length === 1 ? this.#ways[0] : undefined
  }

  /** Throws when cells could mean two things and nothing settles it. */
  reader({decimal, dateOrder}: Conventions): (text: string) => unknown {
    const [first, second] = this.#hasValues ? this.#ways : []
    if (!first) return (text) => text || undefined
    const isNumber = first === '.' || first === ','
    const doubt = second && this.#doubt
    const convention = isNumber ? decimal : dateOrder
    const way = doubt ? convention : first
    if (way) return (text) => (isMissing(text) ? undefined : READINGS[way](text))
    const place = `Line ${this.#doubt?.line}, column "${this.header}": ${this.#quoted(this.#doubt?.text ?? '')}`
    throw isNumber
      ? new Problem(
          `${place} is ambiguous: it may have a decimal sign or a thousands separator.`,
          'Add --decimal . or --decimal , to say which sign is the decimal one.',
        )
      : new Problem(
          `${place} is ambiguous: its day or its month may come first.`,
          'Add --date-order dmy or --date-order mdy.',
        )
  }

  /** In a file with commas between its cells, 1.234 has a decimal point. */
  get doubtsOnlyPoints(): boolean {
    return this.#doubt?.text.includes(',') !== true
  }
}

/** What the columns that are clear say about those that are not. */
export function conventionsOf(columns: Column[], chosen: Conventions, delimiter: string): Conventions {
  const only = <T extends Way>(...ways: T[]): T | undefined => {
    const shown = ways.filter((way) => columns.some((column) => column.way === way))
    return shown.length === 1 ? shown[0] : undefined
  }
  const usual = delimiter !== ';' && columns.every((column) => column.doubtsOnlyPoints) ? '.' : undefined
  return {decimal: chosen.decimal ?? only('.', ',') ?? usual, dateOrder: chosen.dateOrder ?? only('dmy', 'mdy')}
}
