import type {SchemaType} from '@sanity/types'
import {fitBlocks} from '../../convert/fit.ts'
import {capitalize} from '../../lib/text.ts'
import {BLOCK_OBJECTS} from '../../model/blocks/index.ts'
import {describePortableText, extendsType, fieldsOf, memberFor} from '../../model/compile.ts'
import {postFields} from '../../model/documents/fields.ts'
import {altFieldIn, typedList} from '../../model/portable-text.ts'
import {IMPORTED_FIELD, printField} from '../../schema/infer/print.ts'
import {commonKind, type Shape} from '../../schema/infer/shape.ts'
import {type FieldTarget, targetList} from '../../schema/map/import-map.ts'
import {typeAt} from '../../schema/map/targets.ts'
import {canTake, isPlainObject, itemTypesOf, losesPart} from './can-take.ts'
import {FieldMatcher, isRequired} from './match-fields.ts'
import type {Additions, FieldProposal, TypeProposal} from './proposal.ts'
import {findByName, namesForField, USUAL_NAME} from './synonyms.ts'

/** The Studio's type that one of the source's types goes to. */
interface Destination {
  type: SchemaType
  /** What the migration's `map` says already. */
  stated: Record<string, FieldTarget>
  /** Undefined with `--keep-schema`. */
  additions: Additions | undefined
}

function definitionOf(name: string, field: string, shape: Shape): string {
  const {title, description} = postFields.find((builtIn) => builtIn.name === field) ?? {}
  const labels = Object.entries({title, description}).flatMap(([key, text]) => (text ? [`${key}: '${text}'`] : []))
  if (field !== 'seo' || commonKind(shape) !== 'object') return printField(name, shape, labels)
  return `defineField({${[`name: '${name}'`, ...labels, "type: 'replatformSeo'"].join(', ')}})`
}

/** A body gets every block, since the site can gain a table before launch day. Other text, only if it does not fit. */
function needsBlocks(field: string, {samples}: Shape, type: SchemaType): boolean {
  const target = describePortableText(type)
  if (!target || extendsType(type, 'replatformContent')) return false
  if (field === 'content')
    return ![...BLOCK_OBJECTS].every((block) => memberFor(block, target)) || !target.annotations.has('footnote')
  let fits = true
  fitBlocks(typedList([...samples.values()]), target, () => {
    fits = false
  })
  return !fits
}

/** Gives each field of one of the source's types a place: one of the Studio's fields, a new one, or `false`. */
class Placement {
  readonly lines: FieldProposal[] = []
  readonly #destination: Destination

  constructor(destination: Destination) {
    this.#destination = destination
  }

  add(path: string, name: string, code: string): void {
    const fields = this.#destination.additions?.fields
    const present = fields?.get(path) ?? []
    if (!present.some((field) => field.name === name)) fields?.set(path, [...present, {name, code}])
  }

  /** For a field that the Studio has no counterpart of. `within` is the path of the object that should hold it. */
  placeNew(field: string, shape: Shape, within = ''): string | false {
    const {type, additions} = this.#destination
    if (!additions) return false
    const own = field.replace(/.*\./, '')
    const isTaken = fieldsOf(within ? typeAt(type, within) : type).has(own)
    const name = isTaken ? `imported${capitalize(own)}` : own
    this.add(within ? `${type.name}.${within}` : type.name, name, definitionOf(name, field, shape))
    return within ? `${within}.${name}` : name
  }

  /** Adds what a field needs beside its counterpart, and says in its line what the counterpart cannot keep. */
  placeMatched(line: FieldProposal, shape: Shape): void {
    const {type} = this.#destination
    const {field, target, isStated} = line
    const paths = targetList(target)
    // A line such as `sticky: 'sticky'` turns a guess down, and asks for a field of that name.
    if (target === field && !field.includes('.') && !fieldsOf(type).has(field)) this.placeNew(field, shape)
    for (const path of paths) this.#complete(field, shape, path)
    const takesDayOnly = paths.some((path) => extendsType(typeAt(type, path), 'date'))
    if (takesDayOnly && commonKind(shape) === 'datetime')
      line.guess = [line.guess, 'without its time of day'].filter(Boolean).join(', ')
    const keepsAll = paths.some((path) => !losesPart(field, shape, typeAt(type, path) ?? type))
    const copy = paths.length && !keepsAll && !isStated && this.placeNew(field, shape)
    if (!copy) return
    line.target = [...paths, copy]
    line.guess = `${paths[0]} keeps only a part, and ${copy} all of it`
  }

  /** Adds to the target at `path` the blocks and fields that the parts of the value need. */
  #complete(field: string, shape: Shape, path: string): void {
    const {type, additions} = this.#destination
    const target = typeAt(type, path)
    if (!target) return
    if (needsBlocks(field, shape, target)) additions?.richText.add(`${type.name}.${path}`)
    const image = itemTypesOf(target).find((item) => extendsType(item, 'image'))
    if (image) this.#completeImage(field, shape, image, path, image === target)
    else if (commonKind(shape) === 'object' && isPlainObject(target)) this.#completeObject(field, shape, target, path)
    else this.#completeRows(shape, target, path)
  }

  #completeImage(field: string, {samples}: Shape, image: SchemaType, path: string, isSingle: boolean): void {
    const {type, additions, stated} = this.#destination
    const fields = fieldsOf(image)
    const line = `${field}.alt`
    const alt = isSingle ? altFieldIn([...fields.keys()]) : undefined
    if (isSingle && samples.has('alt') && !Object.hasOwn(stated, line)) {
      if (alt && alt !== 'alt') this.lines.push({field: line, target: `${path}.${alt}`, guess: USUAL_NAME})
      if (!alt && !additions) this.lines.push({field: line, target: false})
    }
    if (fields.has('url') && (alt || fields.has('alt'))) return
    const code = alt && alt !== 'alt' ? `...imageFields.filter(({name}) => name !== 'alt')` : '...imageFields'
    const imagePath = isSingle ? path : `${path}.${image.name}`
    this.add(`${type.name}.${imagePath}`, alt ? 'url, for an image that cannot be fetched' : 'alt and url', code)
  }

  #completeObject(field: string, shape: Shape, object: SchemaType, path: string): void {
    const {stated} = this.#destination
    const theirs = fieldsOf(object)
    const free = new Set(theirs.keys())
    for (const [name, part] of shape.fields) {
      const line = `${field}.${name}`
      if (Object.hasOwn(stated, line) || this.lines.some((other) => other.field === line)) continue
      const takers = [...free].filter((other) => canTake(part, theirs.get(other)))
      const found = findByName([name, ...namesForField(line)], takers)
      if (found) free.delete(found)
      const target = found ? `${path}.${found}` : this.placeNew(line, part, path)
      if (target !== `${path}.${name}`) this.lines.push({field: line, target, guess: found && USUAL_NAME})
      if (found && target) this.#complete(line, part, target)
    }
  }

  #completeRows({members}: Shape, list: SchemaType, path: string): void {
    const rows = list.jsonType === 'array' && !members.has('menuItem') ? itemTypesOf(list).filter(isPlainObject) : []
    for (const [name, row] of members) {
      const member = rows.length === 1 ? rows[0] : rows.find((candidate) => candidate.name === name)
      for (const [field, part] of member ? row.fields : [])
        if (!fieldsOf(member).has(field))
          this.add(`${this.#destination.type.name}.${path}.${member?.name}`, field, printField(field, part))
    }
  }
}

/** The Studio's fields that stay empty: no line names them, or only an idle line does. */
function unfilledFields(type: SchemaType, free: string[], lines: FieldProposal[]): TypeProposal['unfilled'] {
  const filled = lines.filter(({isIdle}) => !isIdle).flatMap(({target}) => targetList(target))
  const idle = lines.filter(({isIdle}) => isIdle).flatMap(({target}) => targetList(target))
  const names = [
    ...free.filter((name) => !filled.some((path) => path.startsWith(`${name}.`))),
    ...idle.filter((path) => !path.includes('.')),
  ]
  return names.map((name) => ({name, isRequired: isRequired(typeAt(type, name))}))
}

/** `idle`: the built-in fields for which the source has no value. They are matched, so that no guess takes their place. */
export function placeFields(
  fields: Map<string, Shape>,
  idle: Map<string, Shape>,
  destination: Destination,
): Pick<TypeProposal, 'fields' | 'unfilled'> {
  const {type, stated} = destination
  const matcher = new FieldMatcher(type, stated)
  matcher.matchAll(new Map([...fields, ...idle]))
  const placement = new Placement(destination)
  const {lines} = placement

  const shapeOf = (path: string): Shape | undefined => {
    const [whole = '', part] = path.split('.')
    if (matcher.isSplit(whole)) return fields.get(whole)
    return part ? fields.get(whole)?.fields.get(part) : fields.get(whole)
  }
  for (const [field, match] of matcher.matches) {
    const isStated = Object.hasOwn(stated, field)
    lines.push({field, ...match, isStated, isIdle: !isStated && !shapeOf(field)})
  }
  for (const line of [...lines]) {
    const shape = shapeOf(line.field)
    if (shape) placement.placeMatched(line, shape)
  }
  for (const [field, shape] of fields) {
    const parts = [...shape.fields.keys()]
    const isUsedUp =
      matcher.isSplit(field) || (parts.length > 0 && parts.every((part) => matcher.matches.has(`${field}.${part}`)))
    if (!matcher.matches.has(field) && !isUsedUp) lines.push({field, target: placement.placeNew(field, shape)})
  }
  if (!fieldsOf(type).has('imported')) placement.add(type.name, 'imported', IMPORTED_FIELD)
  return {fields: lines, unfilled: unfilledFields(type, matcher.free, lines)}
}
