import {isEmailAddress} from '../../lib/secrets.ts'
import {isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'

/** Prose that mentions an address is meant for readers, so only short texts count. */
function isListOfEmails(text: string): boolean {
  const isShort = text.length < 200 && text.split(' ', 7).length < 7
  return isShort && text.split(/[\s<>,;:]/).some(isEmailAddress)
}

/** The paths of the fields whose value is an email address, or a few. */
export function emailFieldsIn(value: unknown, path = ''): string[] {
  if (typeof value === 'string') return value.includes('@') && isListOfEmails(value) ? [path] : []
  if (Array.isArray(value)) return value.flatMap((item) => emailFieldsIn(item, path))
  if (!isObject(value) || value._type === 'block') return []
  return Object.keys(value).flatMap((name) => emailFieldsIn(value[name], path ? `${path}.${name}` : name))
}

export const emailWarning = (type: string, path: string): Warning => ({
  code: 'email-addresses',
  name: path,
  message: `The field "${path}" holds email addresses, which anyone can read in a public dataset.`,
  advice: path.includes('.')
    ? 'If they are not meant for the public, remove them in `transform`.'
    : `If they are not meant for the public, leave the field out: map: {${JSON.stringify(type)}: {fields: {${path}: false}}}`,
})
