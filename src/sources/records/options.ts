import type {DateOrder} from '../../lib/dates.ts'
import type {Fields} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {WriteMode} from '../../pipeline/plan/change.ts'

type Records<Row> = AsyncIterable<Row> | Iterable<Row>
type Result = Document | Document[] | null | undefined

export interface RecordsOptions<Row = Fields> extends ImportOptions {
  /** A CSV, TSV, XLSX, JSON or NDJSON file, a JSON API's URL, or records, such as a database cursor's. */
  source?: string | Records<Row> | (() => Records<Row> | Promise<Records<Row>>)
  /** The `_type` of the documents. Without `transform`, it is required. */
  type?: string
  /** The field that tells records apart, or a path such as `sys.id`. Default: `id`, or another usual one. */
  idField?: string
  /** Default: `createOrReplace`. */
  mode?: WriteMode
  /** Makes one or several documents of a record. Returning nothing skips it. */
  transform?(record: Row): Result | Promise<Result>
  /** The folder that local images and files are in. Default: the source file's. */
  media?: string
  /** The path to the list in a JSON answer or file, such as `data.items`. */
  items?: string
  /** The URL of an API's next page, or nothing at the end. Default: the `Link` header's. */
  nextPage?(body: unknown, url: URL): string | URL | null | undefined
  /** Sent to the API's own origin only. */
  headers?: Record<string, string>
  /** A workbook's sheet, by its name or its number. Default: the first. */
  sheet?: string | number
  /** What separates a table's cells. Default: found from the file. */
  delimiter?: string
  /** The line that holds a table's header. Default: found from the file. */
  headerRow?: number
  /** Whether 03/04/2024 has its day or its month first, when the file does not show it. */
  dateOrder?: DateOrder
  /** Whether 1,234 has a decimal comma, when the file does not show it. */
  decimal?: '.' | ','
}

/** Flags give the source as a list. */
export type RecordsSettings = Omit<RecordsOptions<unknown>, 'source'> & {
  source?: RecordsOptions<unknown>['source'] | string[]
}
