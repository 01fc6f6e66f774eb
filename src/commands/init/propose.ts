import {compileWithBuiltIn} from '../../model/compile.ts'
import {
  FROM_PLUGINS,
  fieldsBeyondModel,
  MODEL_TYPES,
  modelShape,
  ownMenuFields,
} from '../../schema/infer/model-shapes.ts'
import {printDocumentType, printField, sharedFieldsOf} from '../../schema/infer/print.ts'
import type {Shape, Survey} from '../../schema/infer/shape.ts'
import type {StudioSchema} from '../../schema/load/studio-schema.ts'
import {type ImportMap, typeMapOf} from '../../schema/map/import-map.ts'
import {matchTypes, type TypeMatch} from './match-types.ts'
import {placeFields} from './place-fields.ts'
import {type Additions, noAdditions, type Proposal, type TypeProposal} from './proposal.ts'

/** Without a source, everything that the built-in types can hold counts as there. */
const modelSurvey = (): Survey => ({
  types: new Map(MODEL_TYPES.map((name) => [name, {count: 0, shape: modelShape(name)}])),
  failures: [],
})

/** A copy whose references point at the Studio's types. Undefined when every type that it pointed at is left out. */
function followMatches(shape: Shape, matches: Map<string, TypeMatch>): Shape | undefined {
  function each(parts: Map<string, Shape>): Map<string, Shape> {
    const kept = new Map<string, Shape>()
    for (const [name, part] of parts) {
      const followed = followMatches(part, matches)
      if (followed) kept.set(name, followed)
    }
    return kept
  }
  const targets = new Set([...shape.targets].flatMap((name) => (matches.get(name)?.target ?? name) || []))
  const copy = {...shape, targets, fields: each(shape.fields), members: each(shape.members)}
  return (shape.targets.size && !targets.size) || (shape.members.size && !copy.members.size) ? undefined : copy
}

function addMenuFields(menu: Shape, additions: Additions): void {
  const fields = [...ownMenuFields(menu)].map(([name, shape]) => ({name, code: printField(name, shape)}))
  if (fields.length) additions.fields.set('replatformMenuItems.menuItem', fields)
}

/** Decides where everything of a source goes in a Studio, and what the Studio needs for that. */
export function propose(
  sourceSurvey: Survey | undefined,
  studio: StudioSchema,
  map: ImportMap,
  keepsSchema: boolean,
): Proposal {
  const survey = sourceSurvey ?? modelSurvey()
  const matches = matchTypes(survey, studio, map, keepsSchema)
  const additions = noAdditions()
  for (const [type, {target}] of matches) if (target) additions.replace[type] = target
  // The plugin's types are not in the Studio before the first run, and their references may now lead elsewhere.
  const builtIn = compileWithBuiltIn(studio.own, additions.replace)

  function proposeType(type: string, {target, isNew, guess}: TypeMatch): TypeProposal {
    const surveyed = survey.types.get(type)
    const shape = surveyed && followMatches(surveyed.shape, matches)
    const isOwn = studio.own.some(({name}) => name === target)
    const heading = {type, count: sourceSurvey && surveyed?.count, target, guess, fields: [], unfilled: []}
    if (!target || !surveyed || !shape) return {...heading, origin: 'yours'}
    const theirs = studio.type(target) ?? builtIn(target)
    if (isNew || !theirs) {
      const shared = survey.isOfRecords ? undefined : sharedFieldsOf(shape)
      additions.types.push({name: target, code: printDocumentType(target, shape, shared)})
      return {...heading, origin: 'new'}
    }
    const model = isOwn && !survey.isOfRecords ? followMatches(modelShape(type), matches) : undefined
    const isIdle = ([name]: [string, Shape]): boolean => !shape.fields.has(name) && !FROM_PLUGINS.includes(name)
    const idle = new Map([...(model?.fields ?? [])].filter(isIdle))
    const stated = typeMapOf(map, type).fields ?? {}
    const destination = {type: theirs, stated, additions: keepsSchema ? undefined : additions}
    // The plugin's types have all the built-in fields.
    const beyond = fieldsBeyondModel(type, surveyed.shape)
    const fields = new Map([...shape.fields].filter(([name]) => isOwn || beyond.has(name)))
    if (type === 'menu' && !keepsSchema) addMenuFields(shape, additions)
    return {...heading, origin: isOwn ? 'yours' : 'plugin', ...placeFields(fields, idle, destination)}
  }

  return {types: [...matches].map(([type, match]) => proposeType(type, match)), additions}
}
