import {styleText} from 'node:util'
import {Problem} from '../../lib/errors.ts'
import {plural, shorten} from '../../lib/text.ts'
import {type ProblemKind, problemKinds, typesInOrder} from './ranking.ts'
import {describeDifferences, type Report, type Row, STILL_PUBLIC} from './report.ts'
import type {Counts, Outcome, Summary, WarningGroup} from './summary.ts'

/** So many with a case and advice, and so many more by name. */
const SHOWN_KINDS = 5
const CAUSES_OF_A_KIND = 3
const SHOWN_ROWS = 10

/** A site's text must not reach the terminal as control sequences. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ')

const paint = (style: 'bold' | 'dim' | 'red' | 'yellow' | 'green', text: string): string =>
  process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text

function countsTable(summary: Summary, {created, typesWithBodies}: Report): string[] {
  const {dryRun} = summary
  const notesOf = ({drafts, skippedBecause}: Counts): string =>
    [
      drafts && plural(drafts, 'draft'),
      ...Object.entries(skippedBecause).map(([reason, count]) => `${count} skipped: ${reason}`),
    ]
      .filter(Boolean)
      .join('; ')
  const header = [
    '',
    'seen',
    ...(dryRun ? ['would create', 'would update'] : ['written']),
    'unchanged',
    'skipped',
    'failed',
  ]
  const changes = (type: string, {written}: Counts): number[] =>
    dryRun ? [created.get(type) ?? 0, written - (created.get(type) ?? 0)] : [written]
  const rows = typesInOrder(summary, typesWithBodies).map(([type, counts]) => ({
    cells: [
      printable(type),
      ...[counts.seen, ...changes(type, counts), counts.unchanged, counts.skipped, counts.failed].map(String),
    ],
    notes: notesOf(counts),
  }))
  const width = (column: number): number =>
    Math.max(...[header, ...rows.map(({cells}) => cells)].map((cells) => cells[column]?.length ?? 0))
  const line = (cells: string[]): string =>
    `  ${cells.map((cell, column) => (column ? cell.padStart(width(column)) : cell.padEnd(width(column)))).join('  ')}`
  return rows.length
    ? [
        paint('dim', line(header)),
        ...rows.map(({cells, notes}) => `${line(cells)}  ${paint('dim', printable(notes))}`.trimEnd()),
      ]
    : []
}

function assetsLine({assets}: Summary): string[] {
  const parts = {
    uploaded: assets.uploaded,
    'to upload': assets.planned,
    'already there': assets.reused,
    'left at their URL': assets.left,
    failed: assets.failed,
  }
  const listed = Object.entries(parts)
    .filter(([, count]) => count)
    .map(([label, count]) => `${count} ${label}`)
  return listed.length ? [`  Assets: ${listed.join(', ')}`] : []
}

function listing(
  heading: string,
  rows: Pick<Row, 'id' | 'title' | 'reason' | 'differences'>[] = [],
  total = 0,
): string[] {
  if (!total) return []
  const lines = rows.slice(0, SHOWN_ROWS).map(({id, title, reason, differences}) => {
    const name = title ? `${id} “${shorten(title, 50)}”` : id
    const why = reason ?? (differences && describeDifferences(differences))
    return `  ${printable(why ? `${name}: ${why}` : name)}`
  })
  return [
    '',
    heading,
    ...lines,
    ...(total > lines.length ? [`  … and ${total - lines.length} more in the report`] : []),
  ]
}

function stillPublicLines({warnings, dryRun}: Summary): string[] {
  const {count = 0, examples = []} = warnings.find(({code}) => code === STILL_PUBLIC) ?? {}
  const heading = paint('red', `Not public at the source, but ${dryRun ? 'would stay' : 'still'} published`)
  return listing(
    heading,
    examples.map(({detail = ''}) => ({id: detail})),
    count,
  )
}

function sizeLine({dryRun, datasetDocuments}: Summary): string[] {
  if (!dryRun || datasetDocuments === undefined) return []
  return [`  The dataset would hold ${plural(datasetDocuments, 'document')}, with drafts and assets.`]
}

function causeLines({count, message, advice, examples: [example]}: WarningGroup): string[] {
  const sample = [example?.id, example?.detail].filter(Boolean).join(': ')
  const details = [sample && shorten(sample, 300), advice].filter(Boolean)
  return [
    `  ${count}× ${printable(message)}`,
    ...details.map((text) => paint('dim', `     ${printable(text).replaceAll('\n', ' ')}`)),
  ]
}

function kindLines({causes}: ProblemKind): string[] {
  const shown = causes.length > CAUSES_OF_A_KIND ? causes.slice(0, 1) : causes
  const others = causes.slice(shown.length).map(({name, message}) => name ?? message)
  const more = others.length
    ? [`     ${others.length} more of this kind: ${printable(shorten(others.join(', '), 300))}`]
    : []
  return [...shown.flatMap(causeLines), ...more]
}

function warningLines(summary: Summary): string[] {
  const kinds = problemKinds(summary).filter(({code}) => code !== STILL_PUBLIC)
  if (!kinds.length) return []
  const rest = kinds.slice(SHOWN_KINDS).map(({count, heading}) => `  ${count}× ${printable(heading)}`)
  const hidden = rest.length - SHOWN_KINDS
  return [
    '',
    paint('yellow', 'Warnings'),
    ...kinds.slice(0, SHOWN_KINDS).flatMap(kindLines),
    ...rest.slice(0, SHOWN_KINDS),
    ...(hidden > 0 ? [`  … and ${plural(hidden, 'more kind')} in the report`] : []),
  ]
}

/** The closing summary. */
export function formatSummary(summary: Summary, report: Report, preview: string[], closing: string[]): string {
  const list = (heading: string, outcome: Outcome): string[] =>
    listing(heading, report.firstRows.get(outcome), summary.outcomes[outcome])
  // Against an empty dataset everything is new, and the table says so.
  const verifies = summary.dryRun && (summary.outcomes.unchanged ?? 0) + (summary.outcomes.updated ?? 0) > 0
  return [
    ...stillPublicLines(summary),
    ...(preview.length ? ['', paint('bold', 'One mutation of each type, shortened'), ...preview.map(printable)] : []),
    '',
    paint('bold', printable(`${summary.source} → ${summary.target}`)),
    ...countsTable(summary, report),
    ...assetsLine(summary),
    ...sizeLine(summary),
    ...(verifies ? [...list('Would create', 'created'), ...list('Would update', 'updated')] : []),
    ...(summary.hints.length ? ['', ...summary.hints.map((hint) => `Note: ${printable(hint)}`)] : []),
    ...warningLines(summary),
    ...list(paint('yellow', 'Conflicts, left alone (--overwrite replaces them)'), 'conflict'),
    ...list(paint('yellow', 'No longer at the source'), 'gone'),
    ...list(summary.dryRun ? 'Would unpublish' : 'Unpublished', 'unpublished'),
    ...list(summary.dryRun ? 'Would prune' : 'Pruned', 'pruned'),
    ...list(paint('red', 'Failed'), 'failed'),
    '',
    paint(summary.status ? 'red' : 'green', summary.verdict),
    ...closing,
    '',
  ].join('\n')
}

function errorText(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  // Only a fault of this program needs its stack.
  return error instanceof Problem || 'syscall' in error ? error.message : String(error.stack)
}

export function printError(error: unknown): void {
  process.stderr.write(`\nError: ${printable(errorText(error))}\n`)
}
