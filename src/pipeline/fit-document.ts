import type {SchemaType} from '@sanity/types'
import {isTextBlock, typedList} from '../common/portable-text.ts'
import {isObject} from '../common/values.ts'
import type {Warning} from '../common/warning.ts'
import {withKeys} from '../convert/keys.ts'
import {describePortableText, extendsType, fieldsOf, membersOf} from '../convert/schema/compile.ts'
import {asPlainText, fitBlocks} from '../convert/schema/fit.ts'

/** Fits the Portable Text in `value` to the user's types, and gives references the strength that those declare. */
export function fitToType(value: unknown, type: SchemaType | undefined, warn: (warning: Warning) => void): unknown {
  if (Array.isArray(value)) {
    if (type?.jsonType === 'string' && value.some(isTextBlock)) return asPlainText(typedList(value), warn)
    const portableText = describePortableText(type)
    let isChanged = false
    const noteChange = (warning: Warning): void => {
      isChanged = true
      warn(warning)
    }
    const fitted = portableText ? fitBlocks(typedList(value), portableText, noteChange) : value
    const members = membersOf(type)
    const memberFor = (item: unknown): SchemaType | undefined =>
      members.find(({name}) => isObject(item) && name === item._type) ?? (members.length === 1 ? members[0] : undefined)
    if (!portableText) return value.map((item) => fitToType(item, memberFor(item), warn))
    return isChanged ? withKeys(fitted) : fitted
  }
  if (!isObject(value) || !type) return value
  if (extendsType(type, 'reference')) return 'weak' in type && type.weak && value._ref ? {...value, _weak: true} : value
  const fields = fieldsOf(type)
  return Object.fromEntries(
    Object.entries(value).map(([name, field]) => [name, fitToType(field, fields.get(name), warn)]),
  )
}
