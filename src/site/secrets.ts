import {isSecretField} from '../lib/secrets.ts'
import {isObject, mapFields} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {listOption} from '../pipeline/options.ts'
import {fieldName} from './field-names.ts'

/** The options that allow fields, and the list that gets a warning for each withheld field. */
export interface Withholding {
  /** A field that the user names in `meta` is allowed too. */
  options: {allowField?: string | string[]; meta?: string | string[]}
  warnings: Warning[]
}

/** A user may spell a field as the source does, or as the document would: `license_key` or `licenseKey`. */
const spelling = (path: string): string => path.split('.').map(fieldName).join('.')

export function isAllowed(path: string, options: Withholding['options']): boolean {
  if (listOption(options.meta).includes(path)) return true
  return listOption(options.allowField).some((allowed) => spelling(allowed) === spelling(path))
}

function warn(path: string, holds: string, warnings: Warning[]): void {
  warnings.push({
    code: 'private-field',
    name: path,
    message: `The field "${path}" seems to hold ${holds}, so it is not stored.`,
    advice: `If it is public, add --allow-field ${/^[\w.-]+$/.test(path) ? path : JSON.stringify(path)}.`,
  })
}

/** For a value that the source knows to be private, whatever the field is called. */
export function ifAllowed<T>(path: string, value: T, {options, warnings}: Withholding): T | undefined {
  if (isAllowed(path, options)) return value
  warn(path, 'an email address or a password', warnings)
  return undefined
}

/**
 * The value of the field at `path`, or undefined if that is a secret. Secrets further inside are left out of a copy.
 * The empty path stands for a whole record. List items share the path of their list.
 */
export function withoutSecretFields(path: string, value: unknown, withholding: Withholding, name = path): unknown {
  if (isSecretField(name, value)) {
    if (isAllowed(path, withholding.options)) return value
    if (value) warn(path, 'a password or a key', withholding.warnings)
    return undefined
  }
  if (Array.isArray(value)) return value.map((item) => withoutSecretFields(path, item, withholding, name))
  if (!isObject(value) || value instanceof Date || value._type === 'block') return value
  return mapFields(value, (field, key) => withoutSecretFields(path ? `${path}.${key}` : key, field, withholding, key))
}
