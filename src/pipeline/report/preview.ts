import type {Mutation} from 'sanity/migrate'
import {type Path, pathText} from '../../lib/paths.ts'
import {plural, shorten} from '../../lib/text.ts'
import {asFields, asText, isObject, unique} from '../../lib/values.ts'
import {isTextBlock, plainText, typedList, urlOf} from '../../model/portable-text.ts'

const MAX_LINES = 16
const MAX_WIDTH = 110

function briefly(value: unknown): string {
  if (Array.isArray(value) && value.some(isTextBlock)) {
    const objects = unique(typedList(value).map(({_type}) => _type)).filter((type) => type !== 'block')
    const size = plural(value.length, 'block') + (objects.length ? ` with ${objects.join(', ')}` : '')
    return `${size}: ${JSON.stringify(shorten(plainText(value), MAX_WIDTH))}`
  }
  if (Array.isArray(value)) return `[${value.slice(0, 12).map(briefly).join(', ')}]`
  if (!isObject(value)) return JSON.stringify(typeof value === 'string' ? shorten(value, MAX_WIDTH) : value)
  if (value._ref) return `→ ${asText(value._ref)}`
  if (value.current) return briefly(value.current)
  const medium = asText(asFields(value.asset)._ref) || (value._sanityAsset && urlOf(value))
  if (medium) return `${asText(value._type)} ${medium}`
  const fields = Object.entries(value).filter(([name]) => !name.startsWith('_'))
  return `{${fields.map(([name, field]) => `${name}: ${briefly(field)}`).join(', ')}}`
}

function linesOf(mutation: Mutation): [heading: string, ...details: string[]] {
  if (mutation.type === 'delete') return [`[delete] ${mutation.id}`]
  if (mutation.type === 'patch')
    return [
      `[patch] ${mutation.id}`,
      ...mutation.patches.map(
        ({path, op}) => `${op.type} ${pathText(path as Path)}${'value' in op ? `: ${briefly(op.value)}` : ''}`,
      ),
    ]
  const {_id, _type, imported, ...fields} = mutation.document
  const shown = Object.entries(fields).filter(([name]) => !name.startsWith('_'))
  return [`[${mutation.type}] [${_type}] ${_id}`, ...shown.map(([name, value]) => `${name}: ${briefly(value)}`)]
}

/** The first mutation of each type, shortened, for a dry run to show. */
export class Preview {
  readonly #samples = new Map<string, {size: number; lines: string[]}>()

  show(mutations: Mutation[]): void {
    for (const mutation of mutations) {
      const kind = 'document' in mutation ? `document ${mutation.document._type}` : mutation.type
      const size = 'document' in mutation ? Object.keys(mutation.document).length : 0
      if (this.#samples.has(kind)) continue
      const [heading, ...details] = linesOf(mutation)
      const rest = details.length > MAX_LINES ? [`… and ${details.length - MAX_LINES} more`] : []
      const lines = [...details.slice(0, MAX_LINES), ...rest].map((line) => `  ${shorten(line, MAX_WIDTH)}`)
      this.#samples.set(kind, {size, lines: [heading, ...lines]})
    }
  }

  /** The fullest first, which puts posts before their tags. */
  lines(): string[] {
    return [...this.#samples.values()].sort((a, b) => b.size - a.size).flatMap(({lines}) => lines)
  }
}
