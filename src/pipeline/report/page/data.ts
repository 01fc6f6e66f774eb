import type {Row} from '../report.ts'
import type {Outcome} from '../summary.ts'

/** What the page's script gets of a row. */
export interface PageRow extends Omit<Row, 'warnings' | 'comparison' | 'page'> {
  /** For each warning, the number of its cause and its detail. */
  warnings?: [cause: number, detail?: string][]
  /** The number of the chunk that holds its comparison, and its place there. */
  comparison?: [chunk: number, place: number]
}

export interface PageSettings extends Places {
  /** `kind` is the rank of the cause's kind of problem, with 0 for the worst. */
  causes: {message: string; kind: number}[]
  /** In the order in which they are listed. */
  types: string[]
  dryRun: boolean
  outcomeLabels: Record<Outcome, string>
}

export interface Places {
  studioUrl: string
  /** Where assets are, with `{kind}` for `images` or `files`. */
  assetFolder: string
}
