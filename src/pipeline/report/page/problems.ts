import {element, escapeHtml} from '../../../lib/markup.ts'
import type {ProblemKind} from '../ranking.ts'
import {type Row, STILL_PUBLIC} from '../report.ts'
import type {Outcome, Summary, WarningGroup} from '../summary.ts'
import {joined} from '../text.ts'
import {bullets, countedHeading, fold, text, whatToDo} from './parts.ts'

const SHOWN_CASES = 8
const SHOWN_CASES_OF_SEVERAL = 3
const OPEN_ROWS = 2

const NEEDS_A_PERSON: [Outcome, tone: string, message: string, advice: string][] = [
  ['failed', 'bad', 'Items that did not arrive.', 'Each case says why. Fix it, then run the same command again.'],
  [
    'conflict',
    'warn',
    'Documents left alone, because the dataset has its own version.',
    'Carry the change over in the Studio, or run with --overwrite to replace them.',
  ],
  ['gone', 'warn', 'Documents that the source no longer has.', 'Remove them in the Studio, or run with --prune.'],
]

interface ProblemRow extends Pick<ProblemKind, 'heading' | 'count'> {
  tone: string
  causes: Omit<WarningGroup, 'code'>[]
  /** Makes the list of documents show the affected ones: a control's id, a colon and its value. */
  filter: string
}

function caseItem({id, title, detail}: WarningGroup['examples'][number]): string {
  const name = id && element('button', {class: 'link', 'data-open': id}, escapeHtml(title || id))
  return joined(' ', [name, detail && text('span', detail)])
}

function adviceHtml(advice: string): string {
  const [, words = advice, code] = /^(.*?:) ((?:shortcodes|blocks): .*)$/.exec(advice) ?? []
  return whatToDo(words) + (code ? text('pre', code) : '')
}

/** Advice that differs only in the name that it quotes is given once. */
function causesHtml(causes: ProblemRow['causes']): string {
  const given = new Set<string>()
  const sections = causes.map(({message, count, advice, examples}) => {
    const gist = advice.replace(/"[^"]*"/g, '')
    const isNew = !given.has(gist)
    given.add(gist)
    const cases = examples.slice(0, causes.length > 1 ? SHOWN_CASES_OF_SEVERAL : SHOWN_CASES).map(caseItem)
    const heading = causes.length > 1 ? text('h3', `${message} (${count.toLocaleString('en')})`) : ''
    return heading + (isNew ? adviceHtml(advice) : '') + bullets(cases)
  })
  return sections.join('')
}

function rowHtml({heading, count, tone, causes, filter}: ProblemRow, index: number): string {
  const hasDocuments = causes.some(({examples}) => examples.some(({id}) => id))
  const button = hasDocuments ? element('button', {'data-filter': filter}, 'List all documents affected') : ''
  const isOpen = index < OPEN_ROWS && causes.length <= SHOWN_CASES_OF_SEVERAL
  return fold(countedHeading(count, tone, heading), causesHtml(causes) + button, isOpen)
}

/** One row for each kind of problem, the worst first. */
export function problems(summary: Summary, kinds: ProblemKind[], firstRows: Map<Outcome, Row[]>): string {
  const outcomes = NEEDS_A_PERSON.flatMap(([outcome, tone, heading, advice]): ProblemRow[] => {
    const examples = (firstRows.get(outcome) ?? []).map(({id, title, reason}) => ({id, title, detail: reason}))
    const count = summary.outcomes[outcome] ?? 0
    return count
      ? [{heading, count, tone, causes: [{message: heading, advice, count, examples}], filter: `outcome:${outcome}`}]
      : []
  })
  const warnings = kinds.map((kind, index) => ({...kind, filter: `cause:${index}`}))
  const privacy = warnings.filter(({code}) => code === STILL_PUBLIC)
  const others = [...outcomes, ...warnings.filter(({code}) => code !== STILL_PUBLIC)]
  const rows = [...privacy, ...others.filter(({tone}) => tone === 'bad'), ...others.filter(({tone}) => tone !== 'bad')]
  if (rows.length) return rows.map(rowHtml).join('')
  return summary.schemaCheck === 'skipped'
    ? text('p', 'No fault was found, but the documents were not checked against your Studio’s types.', 'card calm')
    : text('p', 'Nothing needs attention.', 'card calm')
}
