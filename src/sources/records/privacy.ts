import {asFields, asText, type Fields, isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'

const YES = /^(true|yes|y|1|x|checked)$/i
const NO = /^(false|no|n|0|-1)$/i
const UNPUBLISHED = /^(draft|auto-draft|archived?|private|hidden|unpublished|scheduled|future|trash(ed)?|deleted)$/i

/** The fields by which systems mark a record as not public, each with the values that do so. */
const MARKS: [field: RegExp, value: RegExp][] = [
  [/^(is)?(draft|archived|private|hidden|deleted|trashed)$/i, YES],
  [/^(is)?(published|public|visible)$/i, NO],
  [/^(post|publish|publication|moderation)?(status|state)$/i, UNPUBLISHED],
  [/^(post|publish|publication)status$/i, /^pending$/i],
  [/^visibility$/, /^(private|members|paid|tiers|internal)$/i],
]
const MAY_MARK = /draft|archiv|private|hidden|deleted|trashed|publi|visib|stat/i
/** Some systems put a record's own fields one level down. */
const ENVELOPES = ['attributes', 'fields', 'fieldData', 'node']
const EMAIL_ADDRESS = /(^|[\s<,;:])[^\s@<>,;:/]+@[\w-]+(\.[\w-]+)*\.[a-z]{2,}($|[\s>,;])/i
const SECRET =
  /^(password(Hash)?|passwd|userPass|(api|secret)Key|(access|refresh|resetPassword|api)Token|clientSecret)$/

function markIn(fields: Fields): string | undefined {
  const marked = Object.keys(fields).find((name) => {
    if (!MAY_MARK.test(name)) return false
    const value = typeof fields[name] === 'boolean' ? String(fields[name]) : asText(fields[name])
    return MARKS.some(([field, values]) => field.test(name) && values.test(value))
  })
  // A system that stamps each change leaves this stamp empty on a draft.
  return marked ?? (fields.publishedAt === null && 'updatedAt' in fields && !fields.status ? 'publishedAt' : undefined)
}

/** The field that marks a record as a draft or as archived, if any. */
export function draftMarkOf(fields: Fields): string | undefined {
  const {version, publishedVersion, archivedVersion} = asFields(fields.sys)
  if (archivedVersion || (version && !publishedVersion)) return 'sys.publishedVersion'
  if (asFields(fields.attributes).status === false) return 'attributes.status'
  const parts = [fields, ...ENVELOPES.map((name) => fields[name]).filter(isObject)]
  return parts.map(markIn).find(Boolean)
}

function visitFields(value: unknown, path: string, visit: (holder: Fields, name: string, path: string) => void): void {
  if (Array.isArray(value)) for (const item of value) visitFields(item, path, visit)
  if (!isObject(value) || value._type === 'block') return
  for (const name in value) {
    visit(value, name, path + name)
    if (typeof value[name] === 'object') visitFields(value[name], `${path}${name}.`, visit)
  }
}

/** Takes passwords and keys out of a record. Returns their paths. */
export function removeSecrets(fields: Fields): string[] {
  const paths: string[] = []
  visitFields(fields, '', (holder, name, path) => {
    if (!SECRET.test(name)) return
    if (holder[name]) paths.push(path)
    delete holder[name]
  })
  return paths
}

/** The paths of the fields whose value is an email address, or a few. */
export function emailFieldsIn(document: Fields): string[] {
  const paths: string[] = []
  const isUrl = (value: unknown): boolean =>
    typeof value === 'string' &&
    value.length < 200 &&
    value.includes('@') &&
    value.split(' ', 7).length < 7 &&
    EMAIL_ADDRESS.test(value) &&
    !/\.(png|jpe?g|webp|gif|svg)$/i.test(value)
  visitFields(document, '', (holder, name, path) => {
    const value = holder[name]
    if (Array.isArray(value) ? value.some(isUrl) : isUrl(value)) paths.push(path)
  })
  return paths
}

export const secretWarning = (path: string): Warning => ({
  code: 'private-field',
  name: path,
  message: `The field "${path}" holds a password or a key, so it is not stored.`,
  advice: 'If it is neither, give it another name in the source, or keep it with `transform`.',
})

export const emailWarning = (type: string, path: string): Warning => ({
  code: 'email-addresses',
  name: path,
  message: `The field "${path}" holds email addresses, which anyone can read in a public dataset.`,
  advice: path.includes('.')
    ? 'If they are not meant for the public, remove them in `transform`.'
    : `If they are not meant for the public, leave the field out: map: {${JSON.stringify(type)}: {fields: {${path}: false}}}`,
})
