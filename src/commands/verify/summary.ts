import {percentDecode, plural} from '../../lib/text.ts'
import {joined, listing, printable} from '../../pipeline/report/text.ts'
import {byFault, type Check, FAULTS, isFaulty, UNCOVERED, type Verification} from './faults.ts'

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
    // URLs that lead nowhere come first.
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
  return joined(' ', [
    urls && `${sound.toLocaleString('en')} of ${plural(urls, 'old URL')} lead to their page.`,
    drafts && draftsServed,
    unknown && `${plural(unknown, 'draft')} could not be checked.`,
    uncovered.length &&
      `No document covers ${plural(uncovered.length, 'URL')} of the old sitemap, of which the new site lacks ${dead}.`,
  ])
}

/** What happened at a URL, beyond the name of its fault. */
export function describe({subject, faults: [fault], ledTo, detail}: Check): string {
  const outcome = fault ? FAULTS[fault][0] : 'The new site has a page there'
  return joined('. ', [subject === 'uncovered' && outcome, ledTo && `Leads to ${percentDecode(ledTo)}`, detail])
}

function listChecks(heading: string, checks: Check[]): string[] {
  const line = (check: Check): string =>
    joined('  ', [percentDecode(check.url), check.title && `“${check.title}”`, describe(check)]).replaceAll('\n', ' ')
  return listing(`${heading} (${checks.length})`, checks, checks.length, line)
}

export function formatVerification(verification: Verification): string {
  const totals = totalsOf(verification)
  const lines = [
    `${verification.source} → ${verification.site}`,
    ...byFault(verification).flatMap(([fault, checks]) => [
      ...listChecks(FAULTS[fault][0], checks),
      `  What to do: ${FAULTS[fault][1]}`,
    ]),
    ...listChecks(UNCOVERED[0], totals.uncovered),
    '',
    ...verification.notes.map((note) => `Note: ${note}`),
    verdictOf(totals),
  ]
  return printable(lines.join('\n'))
}
