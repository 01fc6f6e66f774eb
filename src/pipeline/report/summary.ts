import type {Fields} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'

/** `gone`, `pruned` and `unpublished` are for documents that the source no longer yields. They do not count as seen. */
export type Outcome =
  'created' | 'updated' | 'unchanged' | 'skipped' | 'conflict' | 'failed' | 'gone' | 'pruned' | 'unpublished'

/** seen = written + unchanged + skipped + failed */
export interface Counts {
  seen: number
  written: number
  unchanged: number
  skipped: number
  failed: number
  /** How many of the written and unchanged documents are drafts. */
  drafts: number
  skippedBecause: Record<string, number>
}

/** One cause, with the first few of its cases. */
export interface WarningGroup extends Omit<Warning, 'detail'> {
  count: number
  examples: {id?: string; title?: string; detail?: string}[]
}

export interface AssetCounts {
  seen: number
  uploaded: number
  /** Already in the dataset. */
  reused: number
  /** A real run would upload them. */
  planned: number
  /** Not downloaded, by `--no-assets`. */
  left: number
  failed: number
}

/** What happened in a run. `report.json` holds this and a row for each document. */
export interface Summary {
  /** 0: every document arrived. 1: some did not. 2: the call was wrong. */
  status: 0 | 1 | 2
  verdict: string
  /** Why the run stopped early, with the next step. */
  error?: string
  source: string
  target: string
  dryRun: boolean
  startedAt: string
  seconds: number
  types: Record<string, Counts>
  outcomes: Partial<Record<Outcome, number>>
  assets: AssetCounts
  /** Bodies compared with their source, and how many of them lack no word, link, image or table. */
  lossCheck: {checked: number; intact: number}
  /** How many documents are published although they are not public at the source. More than 0 makes the status 1. */
  stillPublic: number
  /** How many documents the dataset holds after an import, or would hold, with drafts and assets. */
  datasetDocuments?: number
  /** Whether the documents were checked against the Studio's types. `skipped`: the Sanity CLI ran without `schema`. */
  schemaCheck?: 'done' | 'skipped'
  warnings: WarningGroup[]
  /** The notes: what is worth knowing but is no fault. */
  hints: string[]
  /** Figures that only one kind of job has. */
  details: Fields
}
