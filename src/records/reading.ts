import type {Problem} from '../common/errors.ts'
import type {Entry} from '../pipeline/source.ts'

/** One record, or why there is none at that place. */
export type Reading =
  | {place: string; record: unknown /** A table's cells as typed, by field name. */; cells?: Record<string, string>}
  | {place: string; problem: Problem}
  | {entry: Entry}
