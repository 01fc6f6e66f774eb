import {asFields, asList, asObjects, asText, type Fields} from '../../../../lib/values.ts'
import {unserialize} from '../../wxr/php.ts'
import {type Card, type Catalogue, value} from '../../wxr/wxr-index.ts'

export interface Definition {
  type: string
  parentId?: string
  /** It is shown to editors when all the rules of one of these lists hold. */
  conditions: Fields[][]
}

/** ACF keeps what its own screens define as posts, with the settings as their content. */
export const settingsOf = (card: Card, catalogue: Catalogue): Fields =>
  asFields(unserialize(value(catalogue.record(card), 'content:encoded')))

/** The fields that an export defines. Those of a group that is kept in code are missing. */
export class Definitions {
  readonly #byKey = new Map<string, Definition>()

  constructor(catalogue: Catalogue) {
    for (const card of catalogue.ofType('acf-field')) {
      const {type, new_lines: newLines, conditional_logic: conditions} = settingsOf(card, catalogue)
      this.#byKey.set(value(catalogue.record(card), 'wp:post_name'), {
        type: type === 'textarea' && newLines === 'wpautop' ? 'wysiwyg' : asText(type),
        parentId: card.parentId,
        conditions: asList(conditions).map(asObjects),
      })
    }
  }

  /** A cloned field's key follows that of its clone. */
  of(key: string): Definition | undefined {
    return this.#byKey.get(key) ?? this.#byKey.get(key.slice(key.lastIndexOf('field_')))
  }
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
