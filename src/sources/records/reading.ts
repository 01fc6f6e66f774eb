import type {Problem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import type {Entry} from '../../pipeline/source.ts'
import type {ColumnKind} from './columns.ts'

export interface RecordReading {
  place: string
  record: unknown
  /** A table's cells as typed, by field name. */
  cells?: Record<string, string>
  /** In a table whose records span rows: the record's further rows. */
  following?: Fields[]
}

/** Sees all records before the first is imported, where the source can be read twice. */
export interface Survey {
  /** What the schema or the id field says about a column. */
  kindOf(name: string): ColumnKind
  /** Returns whether the survey needs more records. */
  observe(record: unknown, cells?: Record<string, string>): boolean
}

/** One record, or why there is none at that place. */
export type Reading = RecordReading | {place: string; problem: Problem} | {entry: Entry}

/** Stops without asking for the record after the last, which could cost a request. A bad record counts too. */
export async function* firstRecords(readings: AsyncIterable<Reading>, limit: number): AsyncGenerator<Reading> {
  let count = 0
  for await (const reading of readings) {
    if ('entry' in reading && reading.entry.kind === 'expected')
      yield {entry: {kind: 'expected', count: Math.min(reading.entry.count, limit)}}
    else yield reading
    if (!('entry' in reading) && ++count === limit) return
  }
}
