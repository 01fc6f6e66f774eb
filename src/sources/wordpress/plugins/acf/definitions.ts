import {asFields, asList, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {unserialize} from '../../wxr/php.ts'
import type {WxrIndex} from '../../wxr/wxr-index.ts'
import {contentOf, textOf, type XmlRecord} from '../../wxr/xml-record.ts'

export interface Definition {
  type: string
  parentId?: string
  /** The field is shown to editors when all the rules of one of these lists hold. */
  conditions: Fields[][]
}

/** ACF keeps fields, groups and types as posts, with their settings as the content. */
export const settingsOf = (record: XmlRecord): Fields => asFields(unserialize(contentOf(record)))

/** Returns a look-up of the export's field definitions, by key. It lacks the groups that a site keeps in code. */
export function readDefinitions(wxr: WxrIndex): (key: string) => Definition | undefined {
  const byKey = new Map<string, Definition>()
  for (const row of wxr.ofType('acf-field')) {
    const record = wxr.record(row)
    const {type, new_lines: newLines, conditional_logic: conditions} = settingsOf(record)
    byKey.set(textOf(record, 'wp:post_name'), {
      type: type === 'textarea' && newLines === 'wpautop' ? 'wysiwyg' : asText(type),
      parentId: row.parentId,
      conditions: asList(conditions).map(asObjects),
    })
  }
  // A cloned field's key is the key of the clone, followed by the key of the original.
  return (key) => byKey.get(key) ?? byKey.get(key.slice(key.lastIndexOf('field_')))
}

/** A rule that cannot be judged here counts as met. */
function holds({field, operator, value: wanted}: Fields, siblings: Map<string, unknown>): boolean {
  if (!siblings.has(asText(field))) return true
  const values = [siblings.get(asText(field))].flat().map(asText).filter(Boolean)
  if (operator === '==') return values.includes(asText(wanted))
  if (operator === '!=') return !values.includes(asText(wanted))
  if (operator === '==empty') return !values.length
  return operator !== '!=empty' || values.length > 0
}

/** A field that its conditions hide keeps the value that it last had. `siblings`: the stored values, by field key. */
export function isShown(definition: Definition | undefined, siblings: Map<string, unknown>): boolean {
  const conditions = definition?.conditions ?? []
  return !conditions.length || conditions.some((rules) => rules.every((rule) => holds(rule, siblings)))
}
