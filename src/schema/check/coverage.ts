import {capitalize, plural} from '../../lib/text.ts'
import {asFields, asText, type Fields, lookUp} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {compileWithBuiltIn, fieldsOf, type TypeLookup} from '../../model/compile.ts'
import type {Document} from '../../model/document.ts'
import type {StudioSchema} from '../load/studio-schema.ts'
import {type ImportMap, mappedType, targetList, typeMapOf} from '../map/import-map.ts'

export interface CountedWarning extends Warning {
  count: number
}

interface Tally {
  documents: number
  /** The import's own names for this type. */
  sourceTypes: Set<string>
  /** In how many documents each field, and each path that is `meant`, has a value. */
  filled: Map<string, number>
  /** The paths that `map` or `transform` means to fill, each with the name of what means to. */
  meant: Map<string, string>
}

interface CoverageOptions {
  schema: StudioSchema | undefined
  map: ImportMap | undefined
  /** A sentence that names the command which adds what the schema lacks. */
  sourceAdvice: string | undefined
  readsAllOf(sourceType: string): boolean
}

function isFilled(value: unknown, [name, ...rest]: string[]): boolean {
  if (name === undefined) return value != null && value !== '' && !(Array.isArray(value) && !value.length)
  if (Array.isArray(value)) return value.some((item) => asFields(item)._type === name && isFilled(item, rest))
  return isFilled(lookUp(asFields(value), name), rest)
}

/** Finds, type by type, the imported fields that the schema lacks, and the schema's fields that stay empty. */
export class Coverage {
  readonly #options: CoverageOptions
  /** The user's types, or else the built-in ones. */
  readonly #type: TypeLookup
  readonly #tallies = new Map<string, Tally>()

  constructor(options: CoverageOptions) {
    this.#options = options
    this.#type = options.schema?.type ?? compileWithBuiltIn([])
  }

  /** Takes a document before it is mapped, when a field that `transform` left undefined can still be seen. */
  expect(document: Document): void {
    const {map} = this.#options
    const {fields = {}} = typeMapOf(map, document._type)
    const tally = this.#tally(mappedType(map, document._type))
    if (!tally.sourceTypes.has(document._type))
      for (const path of Object.values(fields).flatMap(targetList)) tally.meant.set(path, '`map`')
    tally.sourceTypes.add(document._type)
    for (const name in document)
      if (document[name] === undefined && !Object.hasOwn(fields, name) && !tally.meant.has(name))
        tally.meant.set(name, 'the source or `transform`')
  }

  /** Takes a document as it is written. */
  add(document: Fields): void {
    const tally = this.#tally(asText(document._type))
    tally.documents++
    const names = Object.keys(document).filter((name) => !name.startsWith('_'))
    const paths = [...tally.meant.keys()].filter((path) => path.includes('.') && isFilled(document, path.split('.')))
    for (const path of [...names, ...paths]) tally.filled.set(path, (tally.filled.get(path) ?? 0) + 1)
  }

  result(): {warnings: CountedWarning[]; notes: string[]} {
    const warnings: CountedWarning[] = []
    const unfilled: string[] = []
    for (const [name, tally] of this.#tallies) {
      // The plugin @sanity/document-internationalization defines `translation.metadata`.
      if (!tally.documents || name === 'translation.metadata') continue
      if (!this.#type(name)) {
        warnings.push(this.#unknownType(name, tally))
        continue
      }
      const fields = fieldsOf(this.#type(name))
      const empty = [...fields.keys()].filter((field) => !tally.filled.has(field))
      for (const [field, count] of tally.filled)
        if (!field.includes('.') && !fields.has(field))
          warnings.push({...this.#unknownField(name, field, tally, empty), count})
      const missed = this.#missedTargets(name, tally)
      warnings.push(...missed)
      const isOwn = this.#options.schema?.own.some((type) => type.name === name)
      const paths = isOwn ? empty.map((field) => `${name}.${field}`) : []
      unfilled.push(...paths.filter((path) => !missed.some((warning) => warning.name === path)))
    }
    const notes = unfilled.length ? [`Nothing in this run fills these fields: ${unfilled.join(', ')}.`] : []
    return {warnings, notes}
  }

  #tally(type: string): Tally {
    const tally = this.#tallies.get(type) ?? {documents: 0, sourceTypes: new Set(), filled: new Map(), meant: new Map()}
    this.#tallies.set(type, tally)
    return tally
  }

  get #schemaName(): string {
    return this.#options.schema ? 'the schema' : 'the built-in schema'
  }

  #advice(ways: string): string {
    const {schema, sourceAdvice} = this.#options
    const check = schema ? '' : "If your Studio has it, tell the import: schema: 'sanity.config.ts'."
    return [sourceAdvice, sourceAdvice ? `Or ${ways}` : capitalize(ways), check].filter(Boolean).join(' ')
  }

  #unknownType(name: string, {documents}: Tally): CountedWarning {
    return {
      code: 'type-not-in-schema',
      name,
      message: `Documents of the type "${name}" are imported, which ${this.#schemaName} lacks.`,
      advice: this.#advice(
        `add the type to your Studio. In \`map\`, ${name}: {type: '…'} sends them to another, and ${name}: false leaves them out.`,
      ),
      count: documents,
    }
  }

  #unknownField(type: string, field: string, {sourceTypes: [ours = type]}: Tally, empty: string[]): Warning {
    const free = this.#options.schema && empty.length ? ` These stayed empty: ${empty.join(', ')}.` : ''
    return {
      code: 'field-not-in-schema',
      name: `${type}.${field}`,
      message: `The field "${field}" is imported, which the type "${type}" of ${this.#schemaName} lacks.`,
      advice:
        field === 'imported'
          ? "Later runs know a document by it. Add this field to the type: {name: 'imported', type: 'replatformImported'}"
          : this.#advice(
              `add the field to the type. In \`map\`, ${ours}: {fields: {${field}: '…'}} sends it to another, and ${field}: false leaves it out.${free}`,
            ),
    }
  }

  /** A run that reads only some documents of a type cannot say that a field is empty in all. */
  #missedTargets(name: string, {meant, filled, documents, sourceTypes}: Tally): CountedWarning[] {
    const {schema, readsAllOf} = this.#options
    if (![...sourceTypes].every(readsAllOf)) return []
    const isTarget = ([path, by]: [string, string]): boolean => by === '`map`' || fieldsOf(schema?.type(name)).has(path)
    return [...meant]
      .filter((entry) => isTarget(entry) && !filled.has(entry[0]))
      .map(([path, by]) => ({
        code: 'field-stays-empty',
        name: `${name}.${path}`,
        message: `The field "${path}" of "${name}" is empty in ${documents > 1 ? `all ${plural(documents, 'document')}` : 'its one document'}, though ${by} names it.`,
        advice:
          'Check the spelling of the field that should fill it. If the source has no such value, remove that line.',
        count: documents,
      }))
  }
}
