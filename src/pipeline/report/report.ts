import {Spool} from '../../lib/io/spool.ts'
import {shorten} from '../../lib/text.ts'
import {asFields, asText, type Fields} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, isDraftId} from '../../model/document.ts'
import type {SideFile} from '../source.ts'
import {Comparer} from './comparer.ts'
import type {Comparison, Pair} from './comparison.ts'
import type {PageContent, PageUrls} from './pages.ts'
import type {AssetCounts, Counts, Outcome, Summary, WarningGroup} from './summary.ts'
import {isMisfit, verdictOf} from './verdict.ts'

/** Where `Report.comparisons` and `Report.pages` have a document. */
interface Positions {
  comparison?: number
  page?: number
}

export interface Row extends Positions {
  id: string
  type: string
  title?: string
  url?: string
  outcome: Outcome
  reason?: string
  /** For an updated document, the fields that changed. */
  differences?: string[]
  warnings?: Warning[]
}

const NO_COUNTS = {seen: 0, written: 0, unchanged: 0, skipped: 0, failed: 0, drafts: 0}
const COLUMNS: Partial<Record<Outcome, 'written' | 'unchanged' | 'skipped' | 'failed'>> = {
  created: 'written',
  updated: 'written',
  unchanged: 'unchanged',
  skipped: 'skipped',
  conflict: 'skipped',
  failed: 'failed',
}

const EXAMPLES = 25
export const STILL_PUBLIC = 'still-public'

export function titleOf(document: Fields): string {
  return shorten(asText(document.title) || asText(document.name) || asText(document.authorName), 200)
}

export function rowOf(document: Document, outcome: Outcome): Row {
  const url = asText(asFields(document.imported).url) || undefined
  return {id: document._id, type: document._type, title: titleOf(document), url, outcome}
}

export function describeDifferences(fields: string[]): string {
  const names = fields.map((name) => (name === '_id' ? 'whether it is published' : name))
  return `differs in ${names.join(', ') || 'the strength of a reference'}`
}

export const causeOf = ({code, name = '', message}: Omit<Warning, 'advice'>): string => [code, name, message].join('\n')

/** Collects what happens. Rows go to disk, so that memory does not grow with the site. */
export class Report {
  source = ''
  schemaCheck: Summary['schemaCheck']
  datasetDocuments: number | undefined
  #stillPublic = 0
  /** How many documents of each type are new. */
  readonly created = new Map<string, number>()
  readonly assets: AssetCounts = {seen: 0, uploaded: 0, reused: 0, planned: 0, left: 0, failed: 0}
  readonly progress = {stage: 'Starting', done: 0, total: 0, since: Date.now()}
  readonly notes: string[] = []
  readonly details: Fields = {}
  /** Files to write beside the report, by name. */
  readonly files: Record<string, SideFile> = {}
  /** The run reads only some of its source. */
  isExcerpt = false
  /** The types whose documents have a body. */
  readonly typesWithBodies = new Set<string>()
  readonly rows = new Spool<Row>()
  readonly comparisons = new Spool<Comparison>()
  readonly pages = new Spool<PageUrls & PageContent>()
  readonly #lossCheck = {checked: 0, intact: 0}
  /** The first rows of each outcome, for the terminal. */
  readonly firstRows = new Map<Outcome, Row[]>()
  readonly #comparer = new Comparer()
  readonly #startedAt = new Date()
  readonly #types = new Map<string, Counts>()
  readonly #outcomes: Summary['outcomes'] = {}
  readonly #groups = new Map<string, WarningGroup>()

  get hasFailures(): boolean {
    return (this.#outcomes.failed ?? 0) > 0
  }

  begin(stage: string, total = 0): void {
    Object.assign(this.progress, {stage, done: 0, total, since: Date.now()})
  }

  warn({detail, ...cause}: Warning, {id, title}: Partial<Row> = {}): void {
    const group = this.#groups.get(causeOf(cause)) ?? {...cause, count: 0, examples: []}
    this.#groups.set(causeOf(cause), group)
    group.count++
    if ((id || detail) && group.examples.length < EXAMPLES) group.examples.push({id, title, detail})
  }

  noteStillPublic(id: string, reason: string): void {
    this.#stillPublic++
    const message = 'A document is not public at the source, but stays published.'
    this.warn({code: STILL_PUBLIC, message, advice: 'Each case says what to do.', detail: `${id}: ${reason}`})
  }

  /** One warning for `count` documents of a type, in place of a warning on each document. */
  warnMany({detail, ...cause}: Warning, count: number): void {
    this.#groups.set(causeOf(cause), {...cause, count, examples: []})
  }

  /** Without an id, it counts `count` items and lists none. */
  skip({type, reason, id, title, count = 1}: Partial<Row> & {type: string; reason: string; count?: number}): void {
    if (id) this.record({id, type, title, outcome: 'skipped', reason})
    else if (count > 0) this.#count({type, outcome: 'skipped', reason, id: ''}, count)
  }

  /** Checks a document against its source, and keeps both for the report. */
  async compare(pair: Pair, urls: PageUrls | undefined): Promise<Positions & {warning?: Warning}> {
    const {json, isChecked, content, warning} = await this.#comparer.compare(pair, this.progress.total)
    if (isChecked) this.#lossCheck.checked++
    if (isChecked && !warning) this.#lossCheck.intact++
    if (pair.original && (urls || !isChecked)) this.typesWithBodies.add(asText(pair.document._type))
    return {
      comparison: this.comparisons.appendJson(json),
      page: urls && this.pages.append({...urls, ...content}),
      warning,
    }
  }

  record(row: Row): void {
    this.rows.append(row)
    this.#count(row, 1)
    if (row.outcome === 'created') this.created.set(row.type, (this.created.get(row.type) ?? 0) + 1)
    this.progress.done++
    const first = this.firstRows.get(row.outcome) ?? []
    if (first.length < EXAMPLES) this.firstRows.set(row.outcome, [...first, row])
    for (const warning of row.warnings ?? []) this.warn(warning, row)
  }

  summary(run: {target: string; dryRun: boolean; strict?: boolean; error?: {message: string; status: 1 | 2}}): Summary {
    // Privacy comes first. What does not fit the user's types decides whether editors see the content at all, while
    // the built-in types are only a guess at the Studio's.
    const misfitRank = this.schemaCheck === 'done' ? 1 : -1
    const rank = (group: WarningGroup): number =>
      group.code === STILL_PUBLIC ? 2 : Number(isMisfit(group)) * misfitRank
    const warnings = [...this.#groups.values()].sort((a, b) => rank(b) - rank(a) || b.count - a.count)
    const needsAttention = warnings.length > 0 || (this.#outcomes.conflict ?? 0) > 0
    const fails = this.hasFailures || this.#stillPublic > 0 || (run.strict && needsAttention)
    const size = ({written, unchanged}: Counts): number => written + unchanged
    const facts: Omit<Summary, 'verdict'> = {
      status: run.error?.status ?? (fails ? 1 : 0),
      error: run.error?.message,
      source: this.source,
      target: run.target,
      dryRun: run.dryRun,
      startedAt: this.#startedAt.toISOString(),
      seconds: Math.round((Date.now() - this.#startedAt.getTime()) / 100) / 10,
      types: Object.fromEntries([...this.#types].sort(([, a], [, b]) => size(b) - size(a))),
      outcomes: this.#outcomes,
      assets: this.assets,
      lossCheck: this.#lossCheck,
      stillPublic: this.#stillPublic,
      datasetDocuments: this.datasetDocuments,
      schemaCheck: this.schemaCheck,
      warnings,
      hints: this.notes,
      details: this.details,
    }
    return {verdict: verdictOf(facts), ...facts}
  }

  close(): void {
    this.#comparer.close()
    this.rows.close()
    this.comparisons.close()
    this.pages.close()
  }

  #count({type, outcome, reason = '', id}: Row, count: number): void {
    this.#outcomes[outcome] = (this.#outcomes[outcome] ?? 0) + count
    const column = COLUMNS[outcome]
    if (!column) return
    const counts = this.#types.get(type) ?? {...NO_COUNTS, skippedBecause: {}}
    this.#types.set(type, counts)
    counts.seen += count
    counts[column] += count
    if (column === 'skipped') counts.skippedBecause[reason] = (counts.skippedBecause[reason] ?? 0) + count
    else if (column !== 'failed' && isDraftId(id)) counts.drafts += count
  }
}
