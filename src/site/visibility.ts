import {plainKey} from '../lib/text.ts'
import {asFields, type Fields, isObject, memoize} from '../lib/values.ts'
import type {SiteItem} from './items.ts'

/** Whose fields are judged: a page's front matter, or a record, which may also be an order, an account or a boat. */
type Holder = 'page' | 'record'

const YES = /^(true|yes|y|on|1|x|checked)$/i
const NO = /^(false|no|n|off|0|-1|never)$/i
const SCHEDULED = /^(scheduled|future)$/i
const UNPUBLISHED = /^(draft|auto-draft|archived?|private|hidden|unpublished|trash(ed)?|deleted)$/i
const STATUS = /^(post|publish|publication|moderation)?(status|state)$/
const ANY_PASSWORD = /^(?!null$|false$)./

/** The fields by which generators and systems keep something off the site, with the values that do so. */
const MARKS: [key: RegExp, value: RegExp, only?: Holder][] = [
  [/^(is)?(draft|archived|private|hidden|unpublished|deleted|trashed)$/, YES],
  [/^((is)?(published|public)|(dg)?publish)$/, NO],
  [STATUS, UNPUBLISHED],
  [STATUS, SCHEDULED],
  [/^(post|publish|publication)status$/, /^pending$/i],
  [/^visibility$/, /^(private|hidden|internal|members|paid|tiers)$/i],
  [/^postpassword$/, ANY_PASSWORD],
  // A pending page awaits review. A pending record may be an order.
  [/^status$/, /^pending$/i, 'page'],
  // A page's password protects the page. A record's password belongs to an account.
  [/^password$/, ANY_PASSWORD, 'page'],
  // Hugo's and Eleventy's ways to build no page.
  [/^headless$/, YES, 'page'],
  [/^permalink$/, /^false$/, 'page'],
  // In front matter, this only keeps a page out of menus and lists.
  [/^(is)?visible$/, NO, 'record'],
]

const marksOfKey = memoize((key) => MARKS.filter(([pattern]) => pattern.test(plainKey(key))))

/** Apps for notes, and columns with several choices, write a single value as a list. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join()
  return isObject(value) ? '{}' : String(value ?? '')
}

export const saysYes = (value: unknown): boolean => YES.test(textOf(value))
export const saysScheduled = (value: unknown): boolean => SCHEDULED.test(textOf(value))

function marksIn(fields: Fields, holder: Holder): string[] {
  return Object.keys(fields).filter((key) =>
    marksOfKey(key).some(([, value, only = holder]) => only === holder && value.test(textOf(fields[key]))),
  )
}

/** The keys of front matter that keep its page off the site. */
export function draftMarksOfPage(frontMatter: Fields): string[] {
  // Hugo's `build: {render: never}`.
  const isUnrendered = (key: string): boolean =>
    plainKey(key) === 'build' && NO.test(textOf(asFields(frontMatter[key]).render))
  return [...marksIn(frontMatter, 'page'), ...Object.keys(frontMatter).filter(isUnrendered)]
}

/** The field that marks a record as not public, if any. */
export function draftMarkOfRecord(record: Fields): string | undefined {
  // Contentful counts versions, and Drupal has a flag.
  const {version, publishedVersion, archivedVersion} = asFields(record.sys)
  if (archivedVersion || (version && !publishedVersion)) return 'sys.publishedVersion'
  if (asFields(record.attributes).status === false) return 'attributes.status'
  // Some systems put a record's own fields one level down.
  for (const fields of [record, record.attributes, record.fields, record.fieldData, record.node].filter(isObject)) {
    const [mark] = marksIn(fields, 'record')
    if (mark) return mark
    // Strapi stamps each change, and leaves `publishedAt` empty on a draft.
    if (fields.publishedAt === null && 'updatedAt' in fields && !fields.status) return 'publishedAt'
  }
  return undefined
}

/** Only the status `publish` is public, so that a status which a plugin invents is not. */
export function isPublicItem(item: SiteItem): boolean {
  return item.isPublic && (item.kind !== 'entry' || (item.status === 'publish' && !item.hasPassword))
}
