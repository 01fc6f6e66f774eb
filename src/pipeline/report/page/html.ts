import {readFileSync} from 'node:fs'
import {gzipSync} from 'node:zlib'
import {element, escapeHtml} from '../../../lib/markup.ts'
import {type ProblemKind, problemKinds, typesInOrder} from '../ranking.ts'
import {causeOf, describeDifferences, type Report} from '../report.ts'
import type {Summary} from '../summary.ts'
import type {PageRow, PageSettings, Places} from './data.ts'
import {outcomeLabels, overview} from './overview.ts'
import {pageStart} from './parts.ts'

const COMPARISONS_PER_CHUNK = 40
/** Beyond this many, the page lists only the documents that need a person. `report.json` has all. */
const MAX_PLAIN_ROWS = 50_000

/** The browser modules as one script: without their imports, their names are in one scope. */
function pageScript(): string {
  const modules = ['safe-markup', 'page-data', 'document-view', 'document-list'].map((name) =>
    readFileSync(new URL(`./browser/${name}.js`, import.meta.url), 'utf8'),
  )
  return modules.join('\n').replace(/^import .*$|^export (\{\};?$)?/gm, '')
}

/** With `<` escaped, no text can close the element that holds it. */
const dataScript = (className: string, value: unknown): string =>
  `<script type="application/json" class="${className}">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>\n`

function controls(summary: Summary, kinds: ProblemKind[]): string {
  const option = ([value, label]: string[]): string => element('option', {value}, escapeHtml(label ?? ''))
  const select = (label: string, id: string, options: string[][]): string =>
    `<label>${label}<select id="${id}"><option value="">All</option>${options.map(option).join('')}</select></label>`
  const causes = [['any', 'Any warning'], ...kinds.map(({heading}, index) => [String(index), heading])]
  const outcomes = Object.entries(outcomeLabels(summary)).filter(([outcome]) => outcome in summary.outcomes)
  return `<section id="documents"><h2>Documents</h2>
<div class="controls"><label class="grow">Search<input id="search" type="search" placeholder="Title, id or URL"></label>
${select('Type', 'type', [])}${select('Outcome', 'outcome', outcomes)}
${select('Warning', 'cause', causes)}</div>
<p id="shown" class="muted" role="status"></p><ul id="list" class="card"></ul><button id="more" hidden>Show more</button></section>
<dialog id="view" aria-labelledby="view-title"></dialog>`
}

function jsonList(items: Buffer[]): Buffer {
  const parts = items.flatMap((item, index) => (index ? [Buffer.from(','), item] : [item]))
  return Buffer.concat([Buffer.from('['), ...parts, Buffer.from(']')])
}

/** Rows and comparisons, a chunk at a time. Comparisons are compressed, and the page unpacks a chunk when it is needed. */
function* documentData(report: Report, summary: Summary): Generator<string> {
  const causes = new Map(summary.warnings.map((group, index) => [causeOf(group), index]))
  let rows: PageRow[] = []
  let comparisons: Buffer[] = []
  let chunk = 0
  let plain = 0
  function* flush(): Generator<string> {
    yield dataScript('rows', rows)
    yield `<script type="text/plain" id="chunk-${chunk++}">${gzipSync(jsonList(comparisons), {level: 1}).toString('base64')}</script>\n`
    rows = []
    comparisons = []
  }
  for (const {comparison, page, warnings = [], differences, ...row} of report.rows) {
    if (!warnings.length && !row.reason && ++plain > MAX_PLAIN_ROWS) continue
    const shown: PageRow = {...row, reason: row.reason ?? (differences && describeDifferences(differences))}
    if (warnings.length) shown.warnings = warnings.map((warning) => [causes.get(causeOf(warning)) ?? 0, warning.detail])
    if (comparison !== undefined) {
      shown.comparison = [chunk, comparisons.length]
      comparisons.push(report.comparisons.readJson(comparison))
    }
    rows.push(shown)
    if (comparisons.length === COMPARISONS_PER_CHUNK || rows.length === 2000) yield* flush()
  }
  yield* flush()
  if (plain > MAX_PLAIN_ROWS)
    yield `<p class="muted">${plain - MAX_PLAIN_ROWS} more documents without a warning are listed in report.json only.</p>`
}

export function* reportHtml(report: Report, summary: Summary, places: Places): Generator<string> {
  const script = pageScript()
  const kinds = problemKinds(summary)
  const settings: PageSettings = {
    ...places,
    causes: summary.warnings.map(({code, message}) => ({message, kind: kinds.findIndex((kind) => kind.code === code)})),
    types: typesInOrder(summary, report.typesWithBodies).map(([type]) => type),
    dryRun: summary.dryRun,
    outcomeLabels: outcomeLabels(summary),
  }
  yield pageStart(`Migration report: ${summary.source}`, script)
  yield `${overview(summary, kinds, report)}${controls(summary, kinds)}\n${dataScript('settings', settings)}`
  yield* documentData(report, summary)
  yield `</main><script type="module">${script}</script></body></html>\n`
}
