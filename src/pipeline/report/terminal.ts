import {styleText} from 'node:util'
import {plural, shorten} from '../../lib/text.ts'
import {notesOf, type ProblemKind, problemKinds, typesInOrder} from './ranking.ts'
import {describeDifferences, type Report, type Row, STILL_PUBLIC} from './report.ts'
import type {Counts, Outcome, Summary, WarningGroup} from './summary.ts'
import {joined, listing, printable} from './text.ts'

/** This many kinds of warning get a case and advice, and as many more get a line. */
const SHOWN_KINDS = 5
const CAUSES_OF_A_KIND = 3

const paint = (style: 'bold' | 'dim' | 'red' | 'yellow' | 'green', text: string): string =>
  process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text

function countsTable(summary: Summary, {created, typesWithBodies}: Report): string[] {
  const {dryRun} = summary
  const types = typesInOrder(summary, typesWithBodies)
  if (!types.length) return []
  const writtenHeadings = dryRun ? ['would create', 'would update'] : ['written']
  const header = ['', 'seen', ...writtenHeadings, 'unchanged', 'skipped', 'failed']
  function cellsOf([type, {seen, written, unchanged, skipped, failed}]: [string, Counts]): string[] {
    const added = created.get(type) ?? 0
    const writtenCells = dryRun ? [added, written - added] : [written]
    return [printable(type), seen, ...writtenCells, unchanged, skipped, failed].map(String)
  }
  const table = [header, ...types.map(cellsOf)]
  const width = (column: number): number => Math.max(...table.map((cells) => cells[column]?.length ?? 0))
  const line = (cells: string[]): string =>
    `  ${cells.map((cell, column) => (column ? cell.padStart(width(column)) : cell.padEnd(width(column)))).join('  ')}`
  const rows = types.map((entry) => `${line(cellsOf(entry))}  ${paint('dim', printable(notesOf(entry[1])))}`.trimEnd())
  return [paint('dim', line(header)), ...rows]
}

function assetsLine({assets: {uploaded, planned, reused, left, failed}}: Summary): string[] {
  const counts = joined(', ', [
    uploaded && `${uploaded} uploaded`,
    planned && `${planned} to upload`,
    reused && `${reused} already there`,
    left && `${left} left at their URL`,
    failed && `${failed} failed`,
  ])
  return counts ? [`  Assets: ${counts}`] : []
}

function rowLine({id, title, reason, differences}: Row): string {
  const name = title ? `${id} “${shorten(title, 50)}”` : id
  return joined(': ', [name, reason ?? (differences && describeDifferences(differences))])
}

function stillPublicLines({warnings, dryRun}: Summary): string[] {
  const {count = 0, examples = []} = warnings.find(({code}) => code === STILL_PUBLIC) ?? {}
  const heading = paint('red', `Not public at the source, but ${dryRun ? 'would stay' : 'still'} published`)
  return listing(heading, examples, count, ({detail = ''}) => detail)
}

function sizeLine({dryRun, datasetDocuments}: Summary): string[] {
  if (!dryRun || datasetDocuments === undefined) return []
  return [`  The dataset would hold ${plural(datasetDocuments, 'document')}, with drafts and assets.`]
}

function causeLines({count, message, advice, examples: [example]}: WarningGroup): string[] {
  const sample = joined(': ', [example?.id, example?.detail])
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
    listing(heading, report.firstRows.get(outcome) ?? [], summary.outcomes[outcome] ?? 0, rowLine)
  // Against an empty dataset everything is new, and the table says so.
  const isRerun = summary.dryRun && (summary.outcomes.unchanged ?? 0) + (summary.outcomes.updated ?? 0) > 0
  return [
    ...stillPublicLines(summary),
    ...(preview.length ? ['', paint('bold', 'One mutation of each type, shortened'), ...preview.map(printable)] : []),
    '',
    paint('bold', printable(`${summary.source} → ${summary.target}`)),
    ...countsTable(summary, report),
    ...assetsLine(summary),
    ...sizeLine(summary),
    ...(isRerun ? [...list('Would create', 'created'), ...list('Would update', 'updated')] : []),
    ...(summary.hints.length ? ['', ...summary.hints.map((note) => `Note: ${printable(note)}`)] : []),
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
