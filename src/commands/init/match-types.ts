import type {SchemaType} from '@sanity/types'
import {capitalize} from '../../lib/text.ts'
import {lookUp} from '../../lib/values.ts'
import {describePortableText, extendsType, fieldsOf, targetsOf} from '../../model/compile.ts'
import {documentNames, nameOf} from '../../model/definitions.ts'
import {MODEL_TYPES} from '../../schema/infer/model-shapes.ts'
import type {Survey} from '../../schema/infer/shape.ts'
import type {StudioSchema} from '../../schema/load/studio-schema.ts'
import {type ImportMap, mappedType} from '../../schema/map/import-map.ts'
import {isDate, itemShapesOf, itemTypesOf} from './can-take.ts'
import type {Match} from './proposal.ts'
import {findByName, namesForField, namesForType, USUAL_NAME} from './synonyms.ts'

/** `isNew`: the Studio has no such type yet, so one is written. */
export type TypeMatch = Match<string | false> & {isNew?: boolean}

/** Whether a type has a body, a slug and a date of publication. */
function isLikePost(type: SchemaType | undefined): boolean {
  const fields = fieldsOf(type)
  const types = [...fields.values()]
  const dates = [...fields].filter(([, field]) => isDate(field)).map(([name]) => name)
  const isDated = findByName(namesForField('date'), dates) !== undefined
  return isDated && types.some(describePortableText) && types.some((field) => extendsType(field, 'slug'))
}

/** Finds each of the source's types a place among the Studio's. What `map` says already stands. */
export function matchTypes(
  {types, isOfRecords}: Survey,
  schema: Pick<StudioSchema, 'own' | 'type'>,
  map: ImportMap,
  keepsSchema: boolean,
): Map<string, TypeMatch> {
  const matches = new Map<string, TypeMatch>()
  const ownNames = schema.own.map(nameOf)
  // Plugins give their own documents a prefix with a dot.
  const documents = documentNames(schema.own).filter((name) => !name.includes('.'))
  const free = (): string[] =>
    documents.filter((name) => !types.has(name) && ![...matches.values()].some(({target}) => target === name))

  /** Follows the Studio's references: if `post` became `article`, `author` becomes what `article.authors` points at. */
  function byReference(ours: string): TypeMatch | undefined {
    for (const [holder, {target}] of matches) {
      if (!target || !documents.includes(target) || ['post', 'page'].includes(ours)) continue
      const theirs = fieldsOf(schema.type(target))
      for (const [field, shape] of types.get(holder)?.shape.fields ?? []) {
        if (!itemShapesOf(shape).some(({targets}) => targets.size === 1 && targets.has(ours))) continue
        const name = findByName(namesForField(field), [...theirs.keys()]) ?? ''
        const type = theirs.get(name)
        const pointsAt = (type ? itemTypesOf(type) : []).flatMap(targetsOf).filter((to) => documents.includes(to))
        const found = findByName(namesForType(ours), pointsAt) ?? pointsAt[0]
        if (found) return {target: found, guess: found === ours ? undefined : `${target}.${name} points at it`}
      }
    }
    return undefined
  }

  function byName(ours: string): TypeMatch | undefined {
    if (documents.includes(ours)) return {target: ours}
    const target = findByName(namesForType(ours), free())
    return target ? {target, guess: USUAL_NAME} : undefined
  }

  function byShape(ours: string): TypeMatch | undefined {
    const [target, ...others] = ours === 'post' ? free().filter((name) => isLikePost(schema.type(name))) : []
    return target && !others.length ? {target, guess: 'your only type with a body, a slug and a date'} : undefined
  }

  function withoutCounterpart(ours: string): TypeMatch {
    if (!isOfRecords && MODEL_TYPES.includes(ours) && !ownNames.includes(ours)) return {target: ours}
    if (keepsSchema) return {target: false}
    const prefix = isOfRecords ? 'imported' : 'wp'
    return {target: ownNames.includes(ours) ? prefix + capitalize(ours) : ours, isNew: true}
  }

  // Posts come first, since their references say what the other types are.
  const rank = (name: string): number => (types.get(name)?.shape.fields.has('status') ? Number(name !== 'post') : 2)
  for (const ours of [...types.keys()].sort((a, b) => rank(a) - rank(b))) {
    const stated = lookUp(map, ours)
    if (stated === false || stated?.type) matches.set(ours, {target: stated && mappedType(map, ours)})
    else if (stated && (documents.includes(ours) || MODEL_TYPES.includes(ours))) matches.set(ours, {target: ours})
    else matches.set(ours, byReference(ours) ?? byName(ours) ?? byShape(ours) ?? withoutCounterpart(ours))
  }
  return matches
}
