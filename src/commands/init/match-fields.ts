import type {SchemaType} from '@sanity/types'
import {lookUp} from '../../lib/values.ts'
import {describePortableText, extendsType, fieldsOf, rulesOf} from '../../model/compile.ts'
import type {Shape} from '../../schema/infer/shape.ts'
import {type FieldTarget, targetList} from '../../schema/map/import-map.ts'
import {partsOf} from '../../schema/map/targets.ts'
import {canTake, isDate, itemShapesOf, itemTypesOf} from './can-take.ts'
import type {Match} from './proposal.ts'
import {findByName, namesForField, USUAL_NAME} from './synonyms.ts'

/** Names of images and dates that are not a document's main image or its date of publication. */
const SECONDARY_NAME =
  /^(og|seo|meta|social|share)[A-Z]|logo|icon|expir|unpub|archiv|delet|review|until|event|start|^end|due/i

/** A kind of field, and what to call it. */
type FieldKind = [noun: string, test: (type: SchemaType, name: string) => boolean]

/** For the main fields, the kind of field that is meant when a Studio has only one of that kind left. */
const TELLING_KINDS: Record<string, FieldKind> = {
  content: ['Portable Text', (type) => describePortableText(type) !== undefined],
  slug: ['slug', (type) => extendsType(type, 'slug')],
  featuredMedia: ['image', (type) => extendsType(type, 'image')],
  avatar: ['image', (type) => extendsType(type, 'image')],
  date: ['date', isDate],
  title: ['string', (type) => type.name === 'string'],
  name: ['string', (type) => type.name === 'string'],
}

function tellingKind(field: string, shape: Shape): FieldKind | undefined {
  const targets = itemShapesOf(shape).flatMap((item) => [...item.targets])
  if (!targets.length || field === 'parent') return lookUp(TELLING_KINDS, field)
  // A reference must also be named after its target, since a `reviewer` may point at the same people as an author.
  const isNamedAfterTarget = (type: SchemaType, name: string): boolean =>
    itemTypesOf(type).some((item) => extendsType(item, 'reference')) && findByName(targets, [name]) !== undefined
  return ['such reference', isNamedAfterTarget]
}

/** The field of a section that can hold a whole body, unless the section requires another field too. */
function bodyFieldOf(section: SchemaType): string | undefined {
  const fields = fieldsOf(section)
  const rich = [...fields.keys()].filter((name) => describePortableText(fields.get(name)))
  const body = findByName(namesForField('content'), rich)
  return [...fields].some(([name, type]) => name !== body && isRequired(type)) ? undefined : body
}

export const isRequired = (type: SchemaType | undefined): boolean => rulesOf(type).includes('required')

/** Pairs the import's fields with those of one type of the Studio. Each of the Studio's fields is given away once. */
export class FieldMatcher {
  readonly matches = new Map<string, Match>()
  readonly #type: SchemaType
  readonly #theirs: Map<string, SchemaType>
  #ours: string[] = []

  /** `stated`: what `map` says already. */
  constructor(type: SchemaType, stated: Record<string, FieldTarget>) {
    this.#type = type
    this.#theirs = fieldsOf(type)
    for (const [field, target] of Object.entries(stated)) this.matches.set(field, {target})
  }

  /** The Studio's fields that no line fills yet. An object of which only a part is filled still counts as free. */
  get free(): string[] {
    const paths = [...this.matches.values()].flatMap(({target}) => targetList(target))
    const isTaken = (name: string, {jsonType}: SchemaType): boolean =>
      paths.some((path) => path === name || (jsonType === 'array' && path.startsWith(`${name}.`)))
    return [...this.#theirs].flatMap(([name, type]) => (name === 'imported' || isTaken(name, type) ? [] : [name]))
  }

  /** The surer ways go first, for all fields, so that a guess takes no other field's place. */
  matchAll(ours: Map<string, Shape>): void {
    this.#ours = [...ours.keys()]
    const byline = ours.has('author') ? ours.get('authors') : undefined
    this.#matchEach([...ours].filter(([, shape]) => shape !== byline))
    if (!byline || this.matches.has('authors')) return
    // Only a post with several authors has `authors`, so `authors` goes to the list that takes `author`, if there is one.
    const targets = targetList(this.matches.get('author')?.target ?? false)
    const list = targets.find((name) => this.#theirs.get(name)?.jsonType === 'array')
    if (list && canTake(byline, this.#theirs.get(list))) this.matches.set('authors', {target: list})
    else this.#matchEach([['authors', byline]])
  }

  #matchEach(ours: [string, Shape][]): void {
    const ways = [this.#bySameName, this.#byUsualName, this.#byParts, this.#byType, this.#bySection]
    for (const way of ways) {
      for (const [field, shape] of ours) {
        const match = this.matches.has(field) ? undefined : way.call(this, field, shape)
        if (match) this.matches.set(field, match)
      }
    }
  }

  /** Whether `FIELD.first` and `FIELD.last` both have a line. */
  isSplit(field: string): boolean {
    return this.matches.has(`${field}.first`) && this.matches.has(`${field}.last`)
  }

  /** The free fields that can take such values. */
  #takers(shape: Shape): string[] {
    return this.free.filter((name) => canTake(shape, this.#theirs.get(name)))
  }

  /** A title also fills the other required fields that are named like one, such as a page's `name` and `heading`. */
  #withRequiredTwins(field: string, shape: Shape, name: string, guess?: string): Match {
    const twins = this.#takers(shape).filter(
      (other) => other !== name && isRequired(this.#theirs.get(other)) && findByName(namesForField(field), [other]),
    )
    if (!twins.length || !['title', 'name'].includes(field)) return {target: name, guess}
    return {target: [name, ...twins], guess: `usual names for it, and ${twins.join(' and ')} must be filled`}
  }

  #bySameName(field: string, shape: Shape): Match | undefined {
    return this.#takers(shape).includes(field) ? this.#withRequiredTwins(field, shape, field) : undefined
  }

  #byUsualName(field: string, shape: Shape): Match | undefined {
    if (this.isSplit(field)) return undefined
    // A body goes into plain text only where there is nothing better.
    const isRich = (name: string): boolean => describePortableText(this.#theirs.get(name)) !== undefined
    const names = namesForField(field, this.#type.name)
    const takers = this.#takers(shape)
    const name = (field === 'content' && findByName(names, takers.filter(isRich))) || findByName(names, takers)
    if (name && field === 'name' && this.#partsOfName(shape).length) return undefined
    return name ? this.#withRequiredTwins(field, shape, name, USUAL_NAME) : undefined
  }

  #partsOfName(shape: Shape): string[] {
    const parts = ['name.first', 'name.last'].flatMap(
      (part) => findByName(namesForField(part), this.#takers(shape)) ?? [],
    )
    return parts.length === 2 ? parts : []
  }

  /** Gives lines to a field's parts, and none to the field itself. */
  #byParts(field: string, shape: Shape): undefined {
    const [first, last] = field === 'name' && !this.isSplit(field) ? this.#partsOfName(shape) : []
    if (first && last) {
      this.matches.set('name.first', {target: first, guess: 'all but the last word'})
      this.matches.set('name.last', {target: last, guess: 'the last word'})
    }
    for (const [name, part] of shape.fields) {
      const path = `${field}.${name}`
      const target = this.matches.has(path) ? undefined : findByName(namesForField(path), this.#takers(part))
      if (target) this.matches.set(path, {target, guess: USUAL_NAME})
    }
    return undefined
  }

  #byType(field: string, shape: Shape): Match | undefined {
    const [noun, test] = (!this.isSplit(field) && tellingKind(field, shape)) || []
    const isMeantForAnother = (name: string): boolean =>
      this.#ours.some((other) => other !== field && findByName(namesForField(other), [name]))
    const [target, ...others] = this.#takers(shape).filter((name) => {
      const type = this.#theirs.get(name)
      return type && test?.(type, name) && !type.hidden && !SECONDARY_NAME.test(name) && !isMeantForAnother(name)
    })
    return target && !others.length ? {target, guess: `your only ${noun} field left`} : undefined
  }

  /** In a page builder, the body becomes the one section that is made for text. */
  #bySection(field: string): Match | undefined {
    if (field !== 'content') return undefined
    const sections = this.free.flatMap((list) => {
      const type = this.#theirs.get(list)
      return [...(type?.jsonType === 'array' ? partsOf(type) : [])].flatMap(([member, section]) => {
        const body = bodyFieldOf(section)
        return body ? [{path: `${list}.${member}.${body}`, size: fieldsOf(section).size}] : []
      })
    })
    const [simplest] = sections.sort((a, b) => a.size - b.size)
    return simplest && {target: simplest.path, guess: 'the whole body as one section'}
  }
}
