export type Explanation = readonly [heading: string, advice: string]

export const UNCOVERED: Explanation = [
  'In the old sitemap, and no document covers it',
  'Where the new site lacks one that matters, add a page or a redirect.',
]

/** The worst first. */
export const FAULTS = {
  'draft-served': [
    'A draft is served to visitors',
    'Query only published documents. If an editor has published it since, all is well.',
  ],
  missing: [
    'The page is missing',
    'Give the new site that page, or the URL a redirect. The import’s `routes` write the redirects.',
  ],
  error: ['The site answers with an error, or not at all', 'Look in the new site’s logs.'],
  loop: [
    'The URL redirects in a circle',
    'Look for two rules that undo each other, such as one that adds a closing slash and one that removes it.',
  ],
  home: ['The URL lands on the home page', 'Redirect it to its own page. Search engines take this for a missing page.'],
  elsewhere: [
    'The URL leads to another site',
    'That site was not asked. If it is the new site under its final name, make the redirect relative.',
  ],
  'wrong-page': [
    'The page lacks the document’s title',
    'Check that the URL leads to this document, and that the server renders it. Scripts are not run.',
  ],
  'text-missing': [
    'The page lacks a good part of its text',
    'Check that the page renders the whole body, with a component for every type of block.',
  ],
  noindex: [
    'The page is hidden from search engines',
    'Remove `noindex` from the page or its X-Robots-Tag header. Hosts often set it on previews.',
  ],
} as const

export type Fault = keyof typeof FAULTS

/** What became of one URL. */
export interface Check {
  /** The path on the new site. */
  url: string
  /** `uncovered`: the old sitemap has the URL, and no document does. */
  subject: 'page' | 'draft' | 'uncovered'
  faults: Fault[]
  /** Where the redirects ended, if there were any. */
  ledTo?: string
  detail?: string
  id?: string
  title?: string
}

export interface Verification {
  site: string
  source: string
  checkedAt: string
  checks: Check[]
  /** What limits the result, or is worth knowing. */
  notes: string[]
}

export const isFaulty = ({subject, faults}: Check): boolean => subject !== 'uncovered' && faults.length > 0

/** The checks, grouped by fault. */
export function byFault({checks}: Verification): [Fault, Check[]][] {
  const faulty = checks.filter(isFaulty)
  const groups = (Object.keys(FAULTS) as Fault[]).map((fault): [Fault, Check[]] => [
    fault,
    faulty.filter(({faults}) => faults.includes(fault)),
  ])
  return groups.filter(([, {length}]) => length)
}
