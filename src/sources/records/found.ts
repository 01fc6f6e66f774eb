import type {Problem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import type {Notice} from '../../pipeline/source.ts'
import type {ColumnKind} from './columns.ts'
import type {RecordsSettings} from './options.ts'

export interface FoundRecord {
  place: string
  record: unknown
  /** A table's cells as typed, by field name. */
  cells?: Record<string, string>
  /** In a table whose records span rows: the record's further rows. */
  following?: Fields[]
}

/** What the reader of a format yields: a record, why there is none at a place, or a notice. */
export type Found = FoundRecord | {place: string; problem: Problem} | Notice

/** Sees all records before the first is imported, where the source can be read twice. */
export interface Survey {
  /** What the schema or the id field says about a column. */
  kindOf(name: string): ColumnKind
  /** Returns whether the survey needs more records. */
  observe(record: unknown, cells?: Record<string, string>): boolean
}

export type Setup = {options: RecordsSettings; survey?: Survey}
