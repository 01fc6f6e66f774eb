import type {Batch} from '../site.ts'
import type {TermRow} from './terms.ts'
import type {PostRow} from './wxr-index.ts'

const MAX_ROWS = 25
/** Several batches are in memory at once, so a batch of large items is cut short. */
const MAX_CHARACTERS = 5_000_000

export function* groupsOf<Row extends PostRow | TermRow>(rows: readonly Row[]): Generator<Row[]> {
  let group: Row[] = []
  let size = 0
  for (const row of rows) {
    group.push(row)
    if ('size' in row) size += row.size
    if (group.length < MAX_ROWS && size < MAX_CHARACTERS) continue
    yield group
    group = []
    size = 0
  }
  if (group.length) yield group
}

/** Makes each batch's items only when that batch is asked for. */
export async function* inBatches<Row extends PostRow | TermRow, T>(
  rows: readonly Row[],
  toItems: (row: Row) => T | T[],
): AsyncGenerator<Batch<T>> {
  yield {items: [], total: rows.length}
  for (const group of groupsOf(rows)) yield {items: group.flatMap(toItems)}
}
