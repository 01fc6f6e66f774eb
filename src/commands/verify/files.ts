import {join} from 'node:path'
import {writeAtomically} from '../../lib/io/files.ts'
import {element, escapeHtml} from '../../lib/markup.ts'
import {percentDecode, plural} from '../../lib/text.ts'
import {
  bullets,
  countedHeading,
  fold,
  opening,
  pageStart,
  text,
  tile,
  whatToDo,
} from '../../pipeline/report/page/parts.ts'
import {keepOutOfGit} from '../../pipeline/report/save.ts'
import {joined} from '../../pipeline/report/text.ts'
import {byFault, type Check, type Explanation, FAULTS, UNCOVERED, type Verification} from './faults.ts'
import {describe, totalsOf, verdictOf} from './summary.ts'

const MAX_LISTED = 2000

/** A spreadsheet would run a cell that starts like a formula. */
const csvCell = (cell = ''): string => `"${cell.replace(/^(?=\s*[=+@-]|[\t\r])/, "'").replaceAll('"', '""')}"`

function resultOf({subject, faults}: Check): string {
  if (subject === 'uncovered') return 'uncovered'
  return faults.join(' ') || (subject === 'draft' ? 'not-served' : 'ok')
}

function* csvLines({checks}: Verification): Generator<string> {
  // The byte order mark makes Excel read the file as UTF-8.
  yield '\ufeffaddress,result,leads to,detail,title,document\r\n'
  for (const check of checks.toSorted((a, b) => b.faults.length - a.faults.length)) {
    const detail = describe({...check, ledTo: undefined})
    yield `${[check.url, resultOf(check), check.ledTo, detail, check.title, check.id].map(csvCell).join(',')}\r\n`
  }
}

function group([heading, advice]: Explanation, checks: Check[], tone: string, origin: string): string {
  const items = checks.slice(0, MAX_LISTED).map((check) => {
    const link = element('a', {href: origin + check.url, rel: 'noreferrer'}, escapeHtml(percentDecode(check.url)))
    return joined(' ', [check.title && text('strong', check.title), link, text('span', describe(check))])
  })
  const more = checks.length > MAX_LISTED ? text('p', 'The others are in verify.csv.', 'muted') : ''
  return fold(
    countedHeading(checks.length, tone, heading),
    whatToDo(advice) + bullets(items) + more,
    checks.length <= 20,
  )
}

function pageHtml(verification: Verification): string {
  const {site, source, checkedAt, notes} = verification
  const {origin} = new URL(site)
  const totals = totalsOf(verification)
  const {urls, sound, drafts, served, faulty, uncovered} = totals
  const share = `${sound.toLocaleString('en')} of ${urls.toLocaleString('en')}`
  const calmTone = uncovered.some(({faults}) => faults.length) ? 'warn' : 'good'
  const top = opening({
    kind: 'Check of the new site',
    route: [source, site],
    time: checkedAt,
    remark: 'Every URL is in verify.csv, which names drafts too.',
    tone: faulty ? 'bad' : calmTone,
    headline: faulty ? `${plural(faulty, 'URL needs', 'URLs need')} attention` : 'No fault was found',
    verdict: verdictOf(totals),
    tiles: [
      urls && tile(share, 'old URLs lead to their page', sound < urls ? 'bad' : 'good'),
      drafts && tile(`${served} of ${drafts.toLocaleString('en')}`, 'drafts are served', served ? 'bad' : ''),
      uncovered.length && tile(uncovered.length, 'URLs have no document', 'warn'),
    ],
  })
  const groups = byFault(verification).map(([fault, checks]) => group(FAULTS[fault], checks, 'bad', origin))
  if (uncovered.length) groups.push(group(UNCOVERED, uncovered, 'warn', origin))
  return `${pageStart(`Check of ${site}`)}${top}
${groups.length ? `<section><h2>What needs a person</h2>${groups.join('')}</section>` : ''}
${bullets(notes.map(escapeHtml), 'notes')}</main></body></html>\n`
}

/** Returns the paths of the page and the table. */
export function saveVerification(folder: string, verification: Verification): string[] {
  const [page, table] = [join(folder, 'verify.html'), join(folder, 'verify.csv')]
  keepOutOfGit(folder)
  writeAtomically(page, [pageHtml(verification)])
  writeAtomically(table, csvLines(verification))
  return [page, table]
}
