import {element, escapeHtml} from '../../../lib/markup.ts'
import {plural} from '../../../lib/text.ts'
import {isLeftOut, notesOf, type ProblemKind, typesInOrder} from '../ranking.ts'
import type {Report} from '../report.ts'
import type {Counts, Outcome, Summary} from '../summary.ts'
import {joined, type Part} from '../text.ts'
import {bullets, fold, opening, prose, text, tile} from './parts.ts'
import {problems} from './problems.ts'

export function outcomeLabels({dryRun}: Summary): Record<Outcome, string> {
  const changes = dryRun
    ? {created: 'To create', updated: 'To update', pruned: 'To prune', unpublished: 'To unpublish'}
    : {created: 'Created', updated: 'Updated', pruned: 'Pruned', unpublished: 'Unpublished'}
  return {
    ...changes,
    unchanged: 'Unchanged',
    skipped: 'Skipped',
    conflict: 'Conflict',
    failed: 'Failed',
    gone: 'Gone at the source',
  }
}

function tiles({types, assets, dryRun, lossCheck: {checked, intact}}: Summary): Part[] {
  const total = (column: 'written' | 'unchanged' | 'failed'): number =>
    Object.values(types).reduce((sum, counts) => sum + counts[column], 0)
  const reused = assets.reused ? `, ${assets.reused} already there` : ''
  const share = `${intact.toLocaleString('en')} of ${checked.toLocaleString('en')}`
  return [
    tile(total('written'), dryRun ? 'documents to write' : 'documents written'),
    tile(total('unchanged'), 'unchanged'),
    tile(assets.uploaded + assets.planned, `images and files ${dryRun ? 'to upload' : 'uploaded'}${reused}`),
    checked && tile(share, 'bodies intact', intact < checked ? 'warn' : 'good'),
    tile(total('failed'), 'failed', total('failed') ? 'bad' : ''),
  ]
}

function countsTable(types: [string, Counts][], dryRun: boolean): string {
  const labels = ['Seen', dryRun ? 'To write' : 'Written', 'Unchanged', 'Skipped', 'Failed']
  const head = ['Type', ...labels, 'Notes'].map((label) => element('th', {scope: 'col'}, label))
  const rows = types.map(([type, counts]) => {
    const {seen, written, unchanged, skipped, failed} = counts
    // On a narrow screen, each number stands beside its label.
    const numbers = [seen, written, unchanged, skipped, failed].map((count, index) =>
      element('td', {class: count ? '' : 'zero', 'data-label': labels[index]}, count.toLocaleString('en')),
    )
    return `<tr>${element('th', {scope: 'row'}, escapeHtml(type))}${numbers.join('')}${text('td', notesOf(counts))}</tr>`
  })
  const table = element('thead', {}, element('tr', {}, head.join(''))) + element('tbody', {}, rows.join(''))
  return element('div', {class: 'card'}, element('table', {class: 'counts'}, table))
}

function whatArrived({dryRun, hints: notes, details}: Summary, types: [string, Counts][]): string {
  const documents = types.filter(([, counts]) => !isLeftOut(counts))
  const leftOut = types.filter(([, counts]) => isLeftOut(counts))
  const reasons = leftOut.flatMap(([type, {skippedBecause}]) =>
    Object.entries(skippedBecause).map(([reason, count]) => `${type} (${count.toLocaleString('en')}): ${reason}`),
  )
  const detailsJson = JSON.stringify(details, null, 2).slice(0, 200_000)
  const html = joined('', [
    documents.length && countsTable(documents, dryRun),
    bullets(notes.map(prose), 'notes'),
    reasons.length && fold('Items that are no documents of their own', bullets(reasons.map(escapeHtml))),
    Object.keys(details).length && fold('Further details', text('pre', detailsJson)),
  ])
  return html && `<section><h2>${dryRun ? 'What would arrive' : 'What arrived'}</h2>${html}</section>`
}

function headlineOf({stillPublic, error, status, dryRun, outcomes}: Summary): string {
  if (stillPublic) return 'Something private is still public'
  if (error) return 'The run stopped'
  if (status) return 'Not everything arrived'
  if (dryRun) return 'Dry run finished'
  return outcomes.conflict ? 'Finished, with conflicts' : 'Every document arrived'
}

/** The part of the page that needs no script: the verdict, what needs a person, and the counts. */
export function overview(summary: Summary, kinds: ProblemKind[], report: Report): string {
  const {status, source, target, startedAt, seconds, verdict, error, outcomes} = summary
  const isDoubtful = kinds.length || outcomes.conflict || outcomes.gone || summary.schemaCheck === 'skipped'
  const calmTone = isDoubtful ? 'warn' : 'good'
  const toLookAt = !status && kinds.length ? `, with ${plural(kinds.length, 'thing')} to look at` : ''
  const top = opening({
    kind: 'Migration report',
    route: [source, target],
    time: startedAt,
    remark: `${seconds} s · This report can hold unpublished content. Share it with care, and keep it out of git.`,
    tone: status ? 'bad' : calmTone,
    headline: headlineOf(summary) + toLookAt,
    verdict: joined(' ', [verdict, error]),
    tiles: tiles(summary),
  })
  return `${top}
<section><h2>What needs a person</h2>${problems(summary, kinds, report.firstRows)}</section>
${whatArrived(summary, typesInOrder(summary, report.typesWithBodies))}`
}
