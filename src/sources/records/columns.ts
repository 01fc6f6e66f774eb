import {type DateOrder, readDate} from '../../lib/dates.ts'
import {Problem} from '../../lib/errors.ts'
import {isSecretField} from '../../lib/secrets.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Decimal, isMissing, readBoolean, readNumber} from './numbers.ts'

const READERS = {
  '.': (text: string) => readNumber(text, '.'),
  ',': (text: string) => readNumber(text, ','),
  dmy: (text: string) => readDate(text, 'dmy'),
  mdy: (text: string) => readDate(text, 'mdy'),
  boolean: readBoolean,
}
type Format = keyof typeof READERS

/** Columns whose cells look like numbers but are names: version 1.10 is not 1.1. */
const NAMES_THINGS =
  /^(id|zip|postcode|code|phone|tel|sku|isbn|ean|gtin|upc|barcode|country|section|chapter|clause|version|slug|title|name)$/i

/** What the schema or the id field says about a column, if anything. */
export type ColumnKind = 'text' | 'quantity' | undefined

interface Conventions {
  decimal?: Decimal
  dateOrder?: DateOrder
}

/** Learns from all of a column's cells how to read them, so that one column has one type. */
export class Column {
  readonly name: string
  readonly header: string
  /** The formats that fit every cell so far. */
  #formats: Format[]
  readonly #isText: boolean
  readonly #isGuessed: boolean
  readonly #counts = {cells: 0, numeric: 0, serial: 0}
  /** The first cell that is plainly no number, for the warning. */
  #oddCell: string | undefined
  /** The first cell that two of the formats read differently. */
  #ambiguous: {line: number; text: string} | undefined

  constructor(name: string, header: string, kind: ColumnKind) {
    this.name = name
    this.header = header
    this.#isGuessed = !kind
    this.#isText = kind ? kind === 'text' : NAMES_THINGS.test(name.replace(/^.*(?=[A-Z])/, ''))
    this.#formats = this.#isText ? [] : (Object.keys(READERS) as Format[])
  }

  observe(text: string, line: number): void {
    if (this.#isText || isMissing(text)) return
    this.#tally(text, line)
    if (!this.#formats.length) return
    const values = this.#formats.map((format) => READERS[format](text))
    this.#formats = this.#formats.filter((_, index) => values[index] !== undefined)
    const [first, second] = values.filter((value) => value !== undefined)
    if (second !== undefined && first !== second) this.#ambiguous ??= {line, text}
  }

  #tally(text: string, line: number): void {
    this.#counts.cells++
    if (/^\p{Sc}?-?\d[\d.,]*( ?(%|\p{Sc}|[a-z]{1,3}))?$/iu.test(text)) this.#counts.numeric++
    if (/^[2-5]\d{4}$/.test(text)) this.#counts.serial++
    if (/[^\d.,\s+-]/.test(text)) this.#oddCell ??= `line ${line} has ${this.#quoted(text)}`
  }

  /** A cell for a message, which must not show a secret. */
  #quoted(text: string): string {
    return isSecretField(this.name, text) ? 'a value that is not shown' : `"${text.slice(0, 40)}"`
  }

  /** Set when the column may get another type than its author meant. */
  get warning(): Warning | undefined {
    const {cells, numeric, serial} = this.#counts
    const about = {code: 'column-type', name: this.name}
    if (this.#isGuessed && !this.#formats.length && this.#oddCell && numeric * 2 > cells) {
      return {
        ...about,
        message: `The column "${this.header}" looks like numbers but stays text: ${this.#oddCell}.`,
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

  /** The only format that fits, which also settles ambiguous columns of the same file. */
  get format(): Format | undefined {
    return this.#counts.cells && this.#formats.length === 1 ? this.#formats[0] : undefined
  }

  /** Throws when cells could mean two things and nothing settles it. */
  reader({decimal, dateOrder}: Conventions): (text: string) => unknown {
    const [first, second] = this.#counts.cells ? this.#formats : []
    if (!first) return (text) => text || undefined
    const isNumber = first === '.' || first === ','
    const convention = isNumber ? decimal : dateOrder
    const format = second && this.#ambiguous ? convention : first
    if (format) return (text) => (isMissing(text) ? undefined : READERS[format](text))
    const place = `Line ${this.#ambiguous?.line}, column "${this.header}": ${this.#quoted(this.#ambiguous?.text ?? '')}`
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

  get hasNoAmbiguousComma(): boolean {
    return this.#ambiguous?.text.includes(',') !== true
  }
}

/** The decimal sign and the order of dates: as the user chose them, or else as the unambiguous columns show them. */
export function conventionsOf(columns: Column[], chosen: Conventions, delimiter: string): Conventions {
  const only = <T extends Format>(...formats: T[]): T | undefined => {
    const shown = formats.filter((format) => columns.some((column) => column.format === format))
    return shown.length === 1 ? shown[0] : undefined
  }
  // 1.234 has a decimal point, unless semicolons between the cells hint at decimal commas.
  const usual = delimiter !== ';' && columns.every((column) => column.hasNoAmbiguousComma) ? '.' : undefined
  return {decimal: chosen.decimal ?? only('.', ',') ?? usual, dateOrder: chosen.dateOrder ?? only('dmy', 'mdy')}
}
