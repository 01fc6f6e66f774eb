import {convertInDialect} from '../convert/convert.ts'
import {camelCase} from '../lib/text.ts'
import {type Fields, withoutEmpty} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import type {AssetKind} from '../model/document.ts'
import type {TypedObject} from '../model/portable-text.ts'
import {conversionOptions, type ImportOptions} from '../pipeline/options.ts'
import {displacedName, distinctlyNamed, TAKEN_TYPE_NAMES, toStorable} from './field-names.ts'
import type {CustomFields, FieldValue, RichText, Upload} from './items.ts'
import type {References} from './references.ts'
import {ifAllowed, withoutSecretFields} from './secrets.ts'

/** What the making of one document works with. */
export interface Context {
  options: ImportOptions
  references: References
  warnings: Warning[]
  /** A text that has been converted holds something that only members saw. */
  isForMembers?: boolean
}

/** A user's handler may ask for something new each time that a text is converted. */
const MAX_CONVERSIONS = 30

export function uploadValue<Kind extends AssetKind>(
  upload: Upload<Kind>,
): {_type: Kind; _sanityAsset: string; alt?: string} {
  return withoutEmpty({_type: upload.kind, _sanityAsset: `${upload.kind}@${upload.url}`, alt: upload.alt})
}

export async function toPortableText(richText: RichText | undefined, context: Context): Promise<TypedObject[]> {
  if (!richText?.text.trim()) return []
  const {text, dialect = {}, plainShortcodes = [], fetchMissed, ...options} = richText
  const allOptions = {...conversionOptions(context.options), ...options}
  let conversion = convertInDialect(text, allOptions, dialect)
  for (let count = 1; count < MAX_CONVERSIONS && (await fetchMissed?.()); count++)
    conversion = convertInDialect(text, allOptions, dialect)

  const {blocks, warnings, isForMembers} = conversion
  context.isForMembers ||= isForMembers
  const isRendered = options.rendered && !blocks.some(({_type}) => _type === 'html')
  const isFalseAlarm = ({code, name = ''}: Warning): boolean =>
    code === 'unknown-shortcode' && plainShortcodes.includes(name)
  context.warnings.push(...warnings.filter((warning) => !(isRendered && isFalseAlarm(warning))))
  return blocks
}

function rowType(name: string): string {
  const type = camelCase(name)
  return TAKEN_TYPE_NAMES.has(type) ? `${type}Layout` : type
}

async function listValue(name: string, items: (FieldValue | undefined)[], context: Context): Promise<unknown[]> {
  const values: unknown[] = []
  for (const item of items) {
    // Sanity needs a type to tell rows apart.
    const typed = item?.kind === 'object' ? {...item, type: item.type ?? `${name} item`} : item
    values.push(await fieldValue(name, typed, context))
  }
  return values.filter((value) => value !== undefined)
}

async function fieldValue(name: string, field: FieldValue | undefined, context: Context): Promise<unknown> {
  if (!field) return undefined
  switch (field.kind) {
    case 'plain':
      return toStorable(withoutSecretFields(name, field.value, context))
    case 'private':
      return ifAllowed(name, field.value, context)
    case 'richText':
      return toPortableText(field.richText, context)
    case 'reference':
      return context.references.strong(field.target)
    case 'list':
      return listValue(name, field.items, context)
    case 'object':
      return withoutEmpty({
        _type: field.type && rowType(field.type),
        ...(await customFields(field.fields, [], context)),
      })
    default:
      return uploadValue(field)
  }
}

/** Custom fields as a document holds them. A field whose name is `taken` gets another. */
export async function customFields(fields: CustomFields, taken: string[], context: Context): Promise<Fields> {
  const values: Fields = {}
  for (const [name, field, key] of distinctlyNamed(Object.entries(fields)))
    values[taken.includes(name) ? displacedName(name) : name] = await fieldValue(key, field, context)
  return withoutEmpty(values)
}
