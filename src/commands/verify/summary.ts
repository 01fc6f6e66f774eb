import {percentDecode, plural} from '../../lib/text.ts'
import {printable} from '../../pipeline/report/terminal.ts'
import {byFault, type Check, FAULTS, isFaulty, type Verification} from './faults.ts'

const SHOWN_URLS = 10

export interface Totals {
  urls: number
  sound: number
  drafts: number
  served: number
  faulty: number
  uncovered: Check[]
}

export function totalsOf({checks}: Verification): Totals {
  const of = (subject: Check['subject']): Check[] => checks.filter((check) => check.subject === subject)
  return {
    urls: of('page').length,
    sound: of('page').filter(({faults}) => !faults.length).length,
    drafts: of('draft').length,
    served: of('draft').filter(({faults}) => faults.includes('draft-served')).length,
    faulty: checks.filter(isFaulty).length,
    // Those that lead nowhere come first.
    uncovered: of('uncovered').sort((a, b) => b.faults.length - a.faults.length),
  }
}

export function verdictOf({urls, sound, drafts, served, faulty, uncovered}: Totals): string {
  const unknown = faulty - served - (urls - sound)
  const draftsServed =
    served || unknown
      ? `${served} of ${plural(drafts, 'draft')} served.`
      : `None of ${plural(drafts, 'draft')} is served.`
  const dead = uncovered.filter(({faults}) => faults.length).length
  return [
    urls && `${sound.toLocaleString('en')} of ${plural(urls, 'old URL', 'old URLs')} lead to their page.`,
    drafts && draftsServed,
    unknown && `${plural(unknown, 'draft')} could not be checked.`,
    uncovered.length &&
      `No document covers ${plural(uncovered.length, 'URL')} of the old sitemap, of which the new site lacks ${dead}.`,
  ]
    .filter(Boolean)
    .join(' ')
}

/** What happened at a URL, beyond the name of its fault. */
export function describe({subject, faults: [fault], ledTo, detail}: Check): string {
  const outcome = fault ? FAULTS[fault][0] : 'The new site has a page there'
  return [subject === 'uncovered' && outcome, ledTo && `Leads to ${percentDecode(ledTo)}`, detail]
    .filter(Boolean)
    .join('. ')
}

function listing(heading: string, checks: Check[]): string[] {
  const lines = checks.slice(0, SHOWN_URLS).map((check) => {
    const parts = [percentDecode(check.url), check.title && `“${check.title}”`, describe(check)]
    return `  ${parts.filter(Boolean).join('  ').replaceAll('\n', ' ')}`
  })
  const more = checks.length - lines.length
  return checks.length
    ? ['', `${heading} (${checks.length})`, ...lines, ...(more ? [`  … and ${more} more in the report`] : [])]
    : []
}

export function formatVerification(verification: Verification): string {
  const totals = totalsOf(verification)
  const lines = [
    `${verification.source} → ${verification.site}`,
    ...byFault(verification).flatMap(([fault, checks]) => [
      ...listing(FAULTS[fault][0], checks),
      `  What to do: ${FAULTS[fault][1]}`,
    ]),
    ...listing('In the old sitemap, and no document covers it', totals.uncovered),
    '',
    ...verification.notes.map((note) => `Note: ${note}`),
    verdictOf(totals),
  ]
  return printable(lines.join('\n'))
}
