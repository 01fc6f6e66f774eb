import {plural} from '../../lib/text.ts'
import {addTo, lookUp} from '../../lib/values.ts'
import type {Counts, Summary, WarningGroup} from './summary.ts'
import {joined} from './text.ts'
import {isMisfit} from './verdict.ts'

/** The causes of one kind, such as each block that has no conversion. */
export interface ProblemKind {
  code: string
  heading: string
  count: number
  /** `bad`: something is lost or exposed. `warn`: something needs a look. */
  tone: 'bad' | 'warn'
  causes: WarningGroup[]
}

/** What is exposed, what is lost, what was not read, and what needs work. Everything else follows. */
const WORST_FIRST = [
  /^(still-public|private-in-release|email-addresses)$/,
  /^(content-lost|(image|file|asset|media|cloudinary)-(failed|missing)|missing-attachment)$/,
  /^(plugin-unread|type-closed|lookup-refused|protected-post|(lists|sheets|languages)-left-out|encoding)$/,
  /^(to-rebuild|link-to-old-site|reference-missing|missing-relation|no-route|redirect-.*)$/,
]
/** The last place in `WORST_FIRST` whose tone is `bad`. */
const LAST_BAD = 1

/** For the kinds of warning whose message differs from cause to cause. */
const HEADINGS: Record<string, string> = {
  'unknown-block': 'Blocks that have no built-in conversion',
  'unknown-shortcode': 'Shortcodes that have no built-in conversion',
  'unknown-widget': 'Widgets that have no built-in conversion',
  'unknown-component': 'Components that cannot run here',
  'possible-shortcode': 'Text in brackets that may be a shortcode',
  'template-tag': 'Template tags that cannot be converted',
  'syntax-left': 'Syntax that stays as text',
  'kept-as-html': 'Elements that are kept as HTML',
  'to-rebuild': 'Forms, lists and parts of the shop that need rebuilding',
  'plugin-unread': 'Plugins’ content that could not be read',
  'type-not-in-schema': 'Document types that the Studio lacks',
  'field-not-in-schema': 'Fields that the Studio lacks',
  'not-in-schema': 'Blocks and marks that the Studio lacks',
  'invalid-value': 'Values that break the Studio’s rules',
  'wrong-type': 'Values that do not fit their field',
  'field-stays-empty': 'Fields that stay empty',
  'type-as-drafts': 'Types that arrived as drafts',
  'private-field': 'Private fields that are not stored',
  'email-addresses': 'Fields that would publish email addresses',
  'redirect-limit': 'The redirect files are larger than some hosts allow',
}

function rankOf(code: string, {schemaCheck}: Summary): number {
  // A misfit with the user's own types decides whether editors see the content at all. The built-in types are a guess.
  if (isMisfit({code})) return schemaCheck === 'done' ? LAST_BAD + 0.5 : WORST_FIRST.length + 1
  const rank = WORST_FIRST.findIndex((pattern) => pattern.test(code))
  return rank < 0 ? WORST_FIRST.length : rank
}

function headingOf(code: string, causes: WarningGroup[]): string {
  const [first = '', ...others] = new Set(causes.map(({message}) => message))
  return others.length ? (lookUp(HEADINGS, code) ?? `${first} (And ${others.length} more like it.)`) : first
}

export function problemKinds(summary: Summary): ProblemKind[] {
  const byCode = new Map<string, WarningGroup[]>()
  for (const group of summary.warnings) addTo(byCode, group.code, group)
  const kinds = [...byCode].map(
    ([code, causes]): ProblemKind => ({
      code,
      causes,
      heading: headingOf(code, causes),
      count: causes.reduce((sum, {count}) => sum + count, 0),
      tone: rankOf(code, summary) <= LAST_BAD ? 'bad' : 'warn',
    }),
  )
  return kinds.sort((a, b) => rankOf(a.code, summary) - rankOf(b.code, summary) || b.count - a.count)
}

/** Nothing of this type was meant to become a document. */
export const isLeftOut = ({seen, skipped, skippedBecause}: Counts): boolean =>
  seen === skipped &&
  !Object.keys(skippedBecause).some((reason) => /edited|exists|has (the id|another)|not public/.test(reason))

/** The last column of the table of counts. */
export function notesOf({drafts, skippedBecause}: Counts): string {
  const skipped = Object.entries(skippedBecause).map(([reason, count]) => `${count} skipped: ${reason}`)
  return joined('; ', [drafts && plural(drafts, 'draft'), ...skipped])
}

/** Types with bodies come first, then terms and people, then the types that are left out. */
export function typesInOrder({types}: Summary, withBodies: ReadonlySet<string>): [string, Counts][] {
  const rank = ([type, counts]: [string, Counts]): number => (isLeftOut(counts) ? 2 : Number(!withBodies.has(type)))
  return Object.entries(types).sort((a, b) => rank(a) - rank(b))
}
