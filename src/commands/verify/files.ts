import {join} from 'node:path'
import {writeAtomically} from '../../lib/io/files.ts'
import {element, escapeHtml} from '../../lib/markup.ts'
import {percentDecode, plural} from '../../lib/text.ts'
import {pageStart, prose, routeHeading, text, tile} from '../../pipeline/report/page/parts.ts'
import {keepOutOfGit} from '../../pipeline/report/save.ts'
import {byFault, type Check, FAULTS, type Verification} from './faults.ts'
import {describe, totalsOf, verdictOf} from './summary.ts'

const MAX_LISTED = 2000

/** A spreadsheet would run a cell that starts like a formula. */
const csvCell = (cell = ''): string => `"${cell.replace(/^(?=\s*[=+@-]|[\t\r])/, "'").replaceAll('"', '""')}"`

function resultOf({subject, faults}: Check): string {
  if (subject === 'uncovered') return 'uncovered'
  return faults.join(' ') || (subject === 'draft' ? 'not-served' : 'ok')
}

function* csvLines({checks}: Verification): Generator<string> {
  // The mark makes Excel read the file as UTF-8.
  yield '\ufeffaddress,result,leads to,detail,title,document\r\n'
  for (const check of checks.toSorted((a, b) => b.faults.length - a.faults.length)) {
    const detail = describe({...check, ledTo: undefined})
    yield `${[check.url, resultOf(check), check.ledTo, detail, check.title, check.id].map(csvCell).join(',')}\r\n`
  }
}

function group(heading: string, advice: string, checks: Check[], tone: string, origin: string): string {
  const items = checks.slice(0, MAX_LISTED).map((check) => {
    const link = element('a', {href: origin + check.url, rel: 'noreferrer'}, escapeHtml(percentDecode(check.url)))
    return element(
      'li',
      {},
      [check.title && text('strong', check.title), link, text('span', describe(check))].filter(Boolean).join(' '),
    )
  })
  const more = checks.length > MAX_LISTED ? text('p', 'The others are in verify.csv.', 'muted') : ''
  const body =
    element('p', {}, text('strong', 'What to do: ') + prose(advice)) + element('ul', {}, items.join('')) + more
  const summary = element('summary', {}, text('span', checks.length, `badge ${tone}`) + text('span', heading))
  return element('details', {class: 'card cause', open: checks.length <= 20 ? 'open' : ''}, summary + body)
}

function pageHtml(verification: Verification): string {
  const {site, source, checkedAt, notes} = verification
  const {origin} = new URL(site)
  const totals = totalsOf(verification)
  const {urls, sound, drafts, served, faulty, uncovered} = totals
  const tiles = [
    urls &&
      tile(
        `${sound.toLocaleString('en')} of ${urls.toLocaleString('en')}`,
        'old URLs lead to their page',
        sound < urls ? 'bad' : 'good',
      ),
    drafts && tile(`${served} of ${drafts.toLocaleString('en')}`, 'drafts are served', served ? 'bad' : ''),
    uncovered.length && tile(uncovered.length, 'URLs have no document', 'warn'),
  ]
  const groups = byFault(verification).map(([fault, checks]) =>
    group(FAULTS[fault][0], FAULTS[fault][1], checks, 'bad', origin),
  )
  if (uncovered.length) {
    const advice = 'Where the new site lacks one that matters, add a page or a redirect.'
    groups.push(group('In the old sitemap, and no document covers it', advice, uncovered, 'warn', origin))
  }
  const headline = faulty ? `${plural(faulty, 'URL needs', 'URLs need')} attention` : 'No fault was found'
  const calmTone = uncovered.some(({faults}) => faults.length) ? 'warn' : 'good'
  return `${pageStart(`Check of ${site}`)}<header>${text('p', 'Check of the new site', 'eyebrow')}${routeHeading(source, site)}
${text('p', `${checkedAt.slice(0, 16).replace('T', ' ')} UTC · Every URL is in verify.csv, which names drafts too.`, 'muted')}</header>
<section class="card verdict ${faulty ? 'bad' : calmTone}">${text('h2', headline)}${text('p', verdictOf(totals))}</section>
${element('ul', {class: 'tiles'}, tiles.filter(Boolean).join(''))}
${groups.length ? `<section><h2>What needs a person</h2>${groups.join('')}</section>` : ''}
${element('ul', {class: 'hints'}, notes.map((note) => text('li', note)).join(''))}</main></body></html>\n`
}

/** Returns the paths of the page and the table. */
export function saveVerification(folder: string, verification: Verification): string[] {
  const [page, table] = [join(folder, 'verify.html'), join(folder, 'verify.csv')]
  keepOutOfGit(folder)
  writeAtomically(page, [pageHtml(verification)])
  writeAtomically(table, csvLines(verification))
  return [page, table]
}
