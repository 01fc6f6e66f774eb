import {type Path, pathText} from '../../lib/paths.ts'
import {shorten} from '../../lib/text.ts'
import {asFields, asText, unique} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import {type Document, publishedId} from '../../model/document.ts'
import type {StudioSchema} from '../load/studio-schema.ts'
import {findMisfits, type Misfit, type TypeOfId} from './misfits.ts'
import type {Validation} from './validator.ts'
import {validatorInput} from './validator-input.ts'

/** A path without its keys, which is the same for every document: `post.body.markDefs.href`. */
const fieldName = (type: string, path: Path): string =>
  [type, ...path.filter((step) => typeof step === 'string')].join('.')

function isInside(path: Path, outer: Path): boolean {
  return pathText(path.slice(0, outer.length)) === pathText(outer)
}

function misfitWarning(type: string, misfit: Exclude<Misfit, {kind: 'unchecked'}>): Warning {
  const name = fieldName(type, misfit.path)
  const detail = pathText(misfit.path)
  if (misfit.kind === 'unknown-field')
    return {
      code: 'field-not-in-schema',
      name,
      message: `The field "${name}" is imported, which the schema lacks.`,
      advice: `Add "${misfit.path.at(-1)}" to the \`fields\` of "${fieldName(type, misfit.path.slice(0, -1))}".`,
      detail,
    }
  return {
    code: 'wrong-type',
    name,
    message: `The field "${name}" gets a value of another type than its own, ${shorten(misfit.expected, 80)}.`,
    advice: 'Send the value to another field in `map`, convert it in `transform`, or change the field’s type.',
    detail: `${detail} is ${misfit.found}`,
  }
}

function ruleWarning(type: string, {path, message}: Validation['markers'][number]): Warning {
  const name = fieldName(type, path)
  return {
    code: 'invalid-value',
    name,
    message: `A validation rule of your Studio fails for "${name}".`,
    advice: 'Editors see this in the Studio. Fill or correct the value in `map` or `transform`, or relax the rule.',
    detail: shorten(path.length ? `${pathText(path)}: ${message}` : message, 300),
  }
}

const slugsOf = (document: Document): string[] =>
  Object.values(document).flatMap((value) => asText(asFields(value).current) || [])

/** Checks documents against the Studio's types at every depth: their form, and the types' own rules. */
export class DocumentCheck {
  readonly #schema: StudioSchema
  /** `type slug` for each slug of each document, by published id. */
  readonly #slugs = new Map<string, string[]>()
  #slugCounts: Map<string, number> | undefined
  readonly #uncheckedTypes = new Set<string>()
  readonly #skippedRules = new Set<string>()

  constructor(schema: StudioSchema) {
    this.#schema = schema
  }

  /** Takes every document that the dataset has or will get, before the first check. For an id, the last call counts. */
  noteSlugs(id: string, document: Document): void {
    const slugs = unique(slugsOf(document)).map((slug) => `${document._type} ${slug}`)
    if (slugs.length && !id.startsWith('versions.')) this.#slugs.set(publishedId(id), slugs)
  }

  /** Adds to each document's warnings, once for a field. */
  async check(items: {document: Document; warnings: Warning[]}[], typeOf: TypeOfId): Promise<void> {
    const known = items.flatMap((item) => {
      const type = this.#schema.type(item.document._type)
      return type ? [{...item, type}] : []
    })
    const validations = await this.#schema.validate(known.map(({document, type}) => validatorInput(document, type)))
    for (const [index, {document, warnings, type}] of known.entries()) {
      const found = this.#warningsFor(document, findMisfits(document, type, typeOf), validations[index], warnings)
      for (const warning of found)
        if (!warnings.some(({code, name}) => code === warning.code && name === warning.name)) warnings.push(warning)
    }
  }

  skippedChecks(): {warnings: Warning[]; notes: string[]} {
    const warnings = this.#schema.schemaErrors.map((detail) => ({
      code: 'schema-invalid',
      message: 'The schema has an error, so no validation rule was checked.',
      advice: 'Fix it, until `npx sanity schema validate` passes.',
      detail,
    }))
    const notes: string[] = []
    if (this.#uncheckedTypes.size)
      notes.push(
        `Values of these types were not checked, because \`schema\` uses them and does not define them: ${[...this.#uncheckedTypes].join(', ')}. With schema: 'sanity.config.ts', the import sees the types of your plugins too.`,
      )
    if (this.#skippedRules.size)
      notes.push(
        `Rules that query the dataset were not checked: ${[...this.#skippedRules].join(', ')}. After the import, \`npx sanity documents validate\` checks them.`,
      )
    return {warnings, notes}
  }

  #warningsFor(document: Document, misfits: Misfit[], validation: Validation | undefined, given: Warning[]): Warning[] {
    const {_type} = document
    const warnings: Warning[] = []
    for (const misfit of misfits) {
      if (misfit.kind === 'unchecked') this.#uncheckedTypes.add(misfit.type)
      else if (!isReportedElsewhere(misfit, given)) warnings.push(misfitWarning(_type, misfit))
    }
    for (const path of validation?.skipped ?? []) this.#skippedRules.add(fieldName(_type, path))
    for (const marker of validation?.markers ?? [])
      if (!misfits.some(({path}) => isInside(marker.path, path))) warnings.push(ruleWarning(_type, marker))
    for (const slug of validation?.uniqueSlugs ?? []) {
      if (this.#countOf(`${_type} ${slug}`) < 2) continue
      warnings.push({
        code: 'slug-not-unique',
        name: _type,
        message: `Several documents of the type "${_type}" have the same slug, which your Studio does not allow.`,
        advice: 'Make them distinct in `transform`, or allow it on the slug field: options: {isUnique: () => true}.',
        detail: slug,
      })
    }
    return warnings
  }

  #countOf(slug: string): number {
    if (!this.#slugCounts) {
      this.#slugCounts = new Map()
      for (const key of [...this.#slugs.values()].flat())
        this.#slugCounts.set(key, (this.#slugCounts.get(key) ?? 0) + 1)
    }
    return this.#slugCounts.get(slug) ?? 0
  }
}

/** `Coverage` reports a document's unknown top-level fields, and `fitBlocks` the unknown fields of blocks. */
function isReportedElsewhere(misfit: Misfit, given: Warning[]): boolean {
  if (misfit.kind !== 'unknown-field') return false
  const name = `${misfit.holder}.${misfit.path.at(-1)}`
  return misfit.path.length === 1 || given.some((warning) => warning.code === 'not-in-schema' && warning.name === name)
}
