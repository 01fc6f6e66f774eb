import {element, escapeHtml} from '../../../lib/markup.ts'
import {plural} from '../../../lib/text.ts'
import {isLeftOut, type ProblemKind} from '../ranking.ts'
import type {Row} from '../report.ts'
import type {Counts, Outcome, Summary} from '../summary.ts'
import {prose, routeHeading, text, tile} from './parts.ts'
import {problems} from './problems.ts'

interface Lists {
  kinds: ProblemKind[]
  types: [string, Counts][]
  firstRows: Map<Outcome, Row[]>
}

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

function tiles({types, assets, dryRun, lossCheck: {checked, intact}}: Summary): string {
  const total = (column: 'written' | 'unchanged' | 'failed'): number =>
    Object.values(types).reduce((sum, counts) => sum + counts[column], 0)
  const reused = assets.reused ? `, ${assets.reused} already there` : ''
  const all = [
    tile(total('written'), dryRun ? 'documents to write' : 'documents written'),
    tile(total('unchanged'), 'unchanged'),
    tile(assets.uploaded + assets.planned, `images and files ${dryRun ? 'to upload' : 'uploaded'}${reused}`),
    checked &&
      tile(
        `${intact.toLocaleString('en')} of ${checked.toLocaleString('en')}`,
        'bodies intact',
        intact < checked ? 'warn' : 'good',
      ),
    tile(total('failed'), 'failed', total('failed') ? 'bad' : ''),
  ]
  return element('ul', {class: 'tiles'}, all.filter(Boolean).join(''))
}

function countsTable(types: [string, Counts][], dryRun: boolean): string {
  const labels = ['Seen', dryRun ? 'To write' : 'Written', 'Unchanged', 'Skipped', 'Failed']
  const head = ['Type', ...labels, 'Notes'].map((label) => element('th', {scope: 'col'}, label))
  const rows = types.map(([type, {seen, written, unchanged, skipped, failed, drafts, skippedBecause}]) => {
    const notes = [
      drafts && plural(drafts, 'draft'),
      ...Object.entries(skippedBecause).map(([reason, count]) => `${count} skipped: ${reason}`),
    ]
    // On a narrow screen, each number stands beside its label.
    const numbers = [seen, written, unchanged, skipped, failed].map((count, index) =>
      element('td', {class: count ? '' : 'zero', 'data-label': labels[index]}, count.toLocaleString('en')),
    )
    return element(
      'tr',
      {},
      element('th', {scope: 'row'}, escapeHtml(type)) + numbers.join('') + text('td', notes.filter(Boolean).join('; ')),
    )
  })
  const table = element('thead', {}, element('tr', {}, head.join(''))) + element('tbody', {}, rows.join(''))
  return element('div', {class: 'card'}, element('table', {class: 'counts'}, table))
}

const fold = (label: string, html: string): string =>
  element('details', {class: 'card cause'}, text('summary', label) + html)

function whatArrived({dryRun, hints, details}: Summary, types: [string, Counts][]): string {
  const documents = types.filter(([, counts]) => !isLeftOut(counts))
  const leftOut = types.filter(([, counts]) => isLeftOut(counts))
  const reasons = leftOut.flatMap(([type, {skippedBecause}]) =>
    Object.entries(skippedBecause).map(([reason, count]) =>
      text('li', `${type} (${count.toLocaleString('en')}): ${reason}`),
    ),
  )
  const parts = [
    documents.length && countsTable(documents, dryRun),
    hints.length && element('ul', {class: 'hints'}, hints.map((hint) => element('li', {}, prose(hint))).join('')),
    reasons.length && fold('Items that are no documents of their own', element('ul', {}, reasons.join(''))),
    Object.keys(details).length &&
      fold('Further details', text('pre', JSON.stringify(details, null, 2).slice(0, 200_000))),
  ].filter(Boolean)
  return parts.length
    ? `<section><h2>${dryRun ? 'What would arrive' : 'What arrived'}</h2>${parts.join('')}</section>`
    : ''
}

function headlineOf({stillPublic, error, status, dryRun, outcomes}: Summary): string {
  if (stillPublic) return 'Something private is still public'
  if (error) return 'The run stopped'
  if (status) return 'Not everything arrived'
  if (dryRun) return 'Dry run finished'
  return outcomes.conflict ? 'Finished, with conflicts' : 'Every document arrived'
}

/** The part of the page that needs no script: the verdict, what needs a person, and the counts. */
export function overview(summary: Summary, {kinds, types, firstRows}: Lists): string {
  const {status, source, target, startedAt, seconds, verdict, error, outcomes} = summary
  const isDoubtful = kinds.length || outcomes.conflict || outcomes.gone || summary.schemaCheck === 'skipped'
  const tone = (status && 'bad') || (isDoubtful ? 'warn' : 'good')
  const toLookAt = !status && kinds.length ? `, with ${plural(kinds.length, 'thing')} to look at` : ''
  return `<header>
${text('p', 'Migration report', 'eyebrow')}${routeHeading(source, target)}
${text('p', `${startedAt.slice(0, 16).replace('T', ' ')} UTC · ${seconds} s · This report can hold unpublished content. Share it with care, and keep it out of git.`, 'muted')}
</header>
<section class="card verdict ${tone}">${text('h2', headlineOf(summary) + toLookAt)}${text('p', [verdict, error].filter(Boolean).join(' '))}</section>
${tiles(summary)}
<section><h2>What needs a person</h2>${problems(summary, kinds, firstRows)}</section>
${whatArrived(summary, types)}`
}
