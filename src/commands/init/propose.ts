import {compileDefinitions} from '../../model/compile.ts'
import {builtInTypes} from '../../model/definitions.ts'
import {ownMenuFields} from '../../schema/infer/menu-items.ts'
import {FROM_PLUGINS, fieldsBeyondModel, MODEL_TYPES, modelShape} from '../../schema/infer/model-shapes.ts'
import {printDefinition, printField} from '../../schema/infer/print.ts'
import type {Shape} from '../../schema/infer/shape.ts'
import {type Survey, withoutSharedFields} from '../../schema/infer/survey.ts'
import type {StudioSchema} from '../../schema/load/studio-schema.ts'
import {type ImportMap, typeMapOf} from '../../schema/map/import-map.ts'
import {matchTypes, type TypeMatch} from './match-types.ts'
import {placeFields} from './place-fields.ts'
import type {Additions, Proposal, TypeProposal} from './proposal.ts'

/** Without a source, everything that the built-in types can hold counts as there. */
const modelSurvey = (): Survey => ({
  types: new Map(MODEL_TYPES.map((name) => [name, {count: 0, shape: modelShape(name)}])),
  failures: [],
})

/** A copy whose references point at the Studio's types. It is undefined when all that it pointed at is left out. */
function followMatches(shape: Shape, matches: Map<string, TypeMatch>): Shape | undefined {
  const each = (parts: Map<string, Shape>): Map<string, Shape> =>
    new Map(
      [...parts].flatMap(([name, part]) => {
        const followed = followMatches(part, matches)
        return followed ? [[name, followed]] : []
      }),
    )
  const targets = new Set([...shape.targets].flatMap((name) => (matches.get(name)?.target ?? name) || []))
  const copy = {...shape, targets, fields: each(shape.fields), members: each(shape.members)}
  return (shape.targets.size && !targets.size) || (shape.members.size && !copy.members.size) ? undefined : copy
}

function addMenuFields(items: Shape | undefined, additions: Additions): void {
  const fields = [...ownMenuFields(items)].map(([name, shape]) => ({name, code: printField(name, shape)}))
  if (fields.length) additions.fields.set('replatformMenuItems.menuItem', fields)
}

/** Decides where everything of a source goes in a Studio, and what the Studio needs for that. */
export function propose(
  read: Survey | undefined,
  studio: StudioSchema,
  map: ImportMap,
  keepsSchema: boolean,
): Proposal {
  const survey = read ?? modelSurvey()
  const matches = matchTypes(survey, studio, map, keepsSchema)
  const additions: Additions = {replace: {}, fields: new Map(), richText: new Set(), types: []}
  for (const [type, {target}] of matches) if (target) additions.replace[type] = target
  // The plugin's types are not in the Studio before the first run, and their references may now lead elsewhere.
  const builtIn = compileDefinitions([...studio.own, ...builtInTypes(studio.own, additions.replace)])

  function proposeType(type: string, {target, isNew, guess}: TypeMatch): TypeProposal {
    const surveyed = survey.types.get(type)
    const shape = surveyed && followMatches(surveyed.shape, matches)
    const isOwn = studio.own.some(({name}) => name === target)
    const heading = {type, count: read && surveyed?.count, target, guess, fields: [], unfilled: []}
    if (!target || !surveyed || !shape) return {...heading, origin: 'yours'}
    const theirs = studio.type(target) ?? builtIn(target)
    if (isNew || !theirs) {
      const {base, rest} = survey.isOfRecords ? {base: undefined, rest: shape} : withoutSharedFields(shape)
      additions.types.push({name: target, code: printDefinition(target, base, rest)})
      return {...heading, origin: 'new'}
    }
    const model = (!survey.isOfRecords && followMatches(modelShape(type), matches)?.fields) || []
    const idle = new Map(
      [...model].filter(([name]) => isOwn && !shape.fields.has(name) && !FROM_PLUGINS.includes(name)),
    )
    const stated = typeMapOf(map, type).fields ?? {}
    const setting = {type: theirs, stated, additions: keepsSchema ? undefined : additions}
    // The plugin's types have all the built-in fields.
    const beyond = fieldsBeyondModel(type, surveyed.shape)
    const fields = new Map([...shape.fields].filter(([name]) => isOwn || beyond.has(name)))
    if (type === 'menu' && !keepsSchema) addMenuFields(shape.fields.get('items'), additions)
    return {...heading, origin: isOwn ? 'yours' : 'plugin', ...placeFields(fields, idle, setting)}
  }

  return {types: [...matches].map(([type, match]) => proposeType(type, match)), additions}
}
