import {isEmailAddress} from '../../lib/secrets.ts'
import {isObject, unique} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, isDraftId} from '../../model/document.ts'
import {typeMapOf} from '../../schema/map/import-map.ts'
import type {RecordsSettings} from './options.ts'

/** Prose that mentions an address is meant for readers, so only short texts count. */
function isListOfEmails(text: string): boolean {
  const isShort = text.length < 200 && text.split(' ', 7).length < 7
  return isShort && text.split(/[\s<>,;:]/).some(isEmailAddress)
}

/** The paths of the fields whose value is an email address, or a few. */
function emailFieldsIn(value: unknown, path = ''): string[] {
  if (typeof value === 'string') return value.includes('@') && isListOfEmails(value) ? [path] : []
  if (Array.isArray(value)) return value.flatMap((item) => emailFieldsIn(item, path))
  if (!isObject(value) || value._type === 'block') return []
  return Object.keys(value).flatMap((name) => emailFieldsIn(value[name], path ? `${path}.${name}` : name))
}

const emailWarning = (type: string, path: string): Warning => ({
  code: 'email-addresses',
  name: path,
  message: `The field "${path}" holds email addresses, which anyone can read in a public dataset.`,
  advice: path.includes('.')
    ? 'If they are not meant for the public, remove them in `transform`.'
    : `If they are not meant for the public, leave the field out: map: {${JSON.stringify(type)}: {fields: {${path}: false}}}`,
})

/** A warning for each field that would publish email addresses, unless `map` leaves the field out. */
export function emailWarnings(document: Document, {map}: RecordsSettings): Warning[] {
  const {fields = {}} = typeMapOf(map, document._type)
  const isLeftOut = (path: string): boolean =>
    Object.entries(fields).some(([name, target]) => target === false && `${path}.`.startsWith(`${name}.`))
  const paths = isDraftId(document._id) ? [] : unique(emailFieldsIn(document))
  return paths.filter((path) => !isLeftOut(path)).map((path) => emailWarning(document._type, path))
}
