import {capitalize} from '../../lib/text.ts'
import {asText, lookUp} from '../../lib/values.ts'
import {describePortableText, extendsType, fieldsOf, targetsOf} from '../../model/compile.ts'
import {MODEL_TYPES} from '../../schema/infer/model-shapes.ts'
import type {Survey} from '../../schema/infer/survey.ts'
import type {StudioSchema} from '../../schema/load/studio-schema.ts'
import {type ImportMap, mappedType} from '../../schema/map/import-map.ts'
import {isDate, itemShapesOf, itemTypesOf} from './field-fit.ts'
import {findByName, namesForField, typeSynonyms, USUAL_NAME} from './synonyms.ts'

export interface TypeMatch {
  /** `false`: left out. */
  target: string | false
  /** No type is there yet, so one is written. */
  isNew?: boolean
  /** Why, where the name does not say so. */
  guess?: string
}

/** Finds each of the source's types a place among the Studio's. What `map` says already stands. */
export function matchTypes(
  {types, isOfRecords}: Survey,
  schema: Pick<StudioSchema, 'own' | 'type'>,
  map: ImportMap,
  keepsSchema: boolean,
): Map<string, TypeMatch> {
  const matches = new Map<string, TypeMatch>()
  const ownNames = schema.own.map(({name}) => asText(name))
  // Plugins give their own documents a prefix with a dot.
  const documents = schema.own.flatMap(({name, type}) =>
    type === 'document' && !/\./.test(asText(name)) ? [asText(name)] : [],
  )
  const free = (): string[] =>
    documents.filter((name) => !types.has(name) && ![...matches.values()].some(({target}) => target === name))

  /** The type that the Studio's own field for it points at, such as that of an article's `authors`. */
  function byReference(ours: string): TypeMatch | undefined {
    for (const [holder, {target}] of matches) {
      if (!target || !documents.includes(target) || ['post', 'page'].includes(ours)) continue
      const theirs = fieldsOf(schema.type(target))
      for (const [field, shape] of types.get(holder)?.shape.fields ?? []) {
        if (!itemShapesOf(shape).some(({targets}) => targets.size === 1 && targets.has(ours))) continue
        const name = findByName(namesForField(field), [...theirs.keys()]) ?? ''
        const type = theirs.get(name)
        const pointsAt = (type ? itemTypesOf(type) : []).flatMap(targetsOf).filter((one) => documents.includes(one))
        const found = findByName([ours, ...typeSynonyms(ours)], pointsAt) ?? pointsAt[0]
        if (found) return {target: found, guess: found === ours ? undefined : `${target}.${name} points at it`}
      }
    }
    return undefined
  }

  function byName(ours: string): TypeMatch | undefined {
    if (documents.includes(ours)) return {target: ours}
    const target = findByName([ours, ...typeSynonyms(ours)], free())
    return target ? {target, guess: USUAL_NAME} : undefined
  }

  function byShape(ours: string): TypeMatch | undefined {
    const isLikePost = (name: string): boolean => {
      const fields = [...fieldsOf(schema.type(name))]
      const dated = findByName(
        namesForField('date'),
        fields.filter(([, type]) => isDate(type)).map(([field]) => field),
      )
      const has = (test: (type: (typeof fields)[number][1]) => unknown): boolean =>
        fields.some(([, type]) => test(type))
      return dated !== undefined && has(describePortableText) && has((type) => extendsType(type, 'slug'))
    }
    const [target, ...others] = ours === 'post' ? free().filter(isLikePost) : []
    return target && !others.length ? {target, guess: 'your only type with a body, a slug and a date'} : undefined
  }

  function withoutCounterpart(ours: string): TypeMatch {
    if (!isOfRecords && MODEL_TYPES.includes(ours) && !ownNames.includes(ours)) return {target: ours}
    if (keepsSchema) return {target: false}
    return {
      target: ownNames.includes(ours) ? `${isOfRecords ? 'imported' : 'wp'}${capitalize(ours)}` : ours,
      isNew: true,
    }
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
