import {parentPort} from 'node:worker_threads'
import {type PluginOptions, resolveSchemaTypes} from 'sanity'
import {asFields, asObjects, type Fields, isObject} from '../../lib/values.ts'
import {isBuiltIn, mapDefinition, ruleNames, union} from '../../model/definitions.ts'
import {createValidator} from '../check/validator.ts'

/** What a worker is started with. `target` is `project/dataset`. */
export type ConfigRequest = {path: string; target: string}

/** A worker's first message. It then answers each list of documents with their validations. */
export type ConfigTypes = {own: Fields[]; builtIn: Fields[]; schemaErrors: string[]}

const DATA_KEYS = ['name', 'type', 'weak', 'fields', 'of']

const valuesOf = (list: unknown): Fields[] | undefined =>
  Array.isArray(list) ? list.map((item) => ({title: '', value: isObject(item) ? item.value : item})) : undefined

/** A definition without functions and components, which cannot cross to another thread. */
function asData(definition: Fields): Fields {
  const {to, styles, lists, marks, options, validation} = definition
  const data = {
    ...Object.fromEntries(DATA_KEYS.map((key) => [key, definition[key]])),
    title: typeof definition.title === 'string' ? definition.title : undefined,
    hidden: Boolean(definition.hidden || definition.readOnly) || undefined,
    to: to && asObjects([to].flat()).map(({type}) => ({type})),
    styles: valuesOf(styles),
    lists: valuesOf(lists),
    marks: marks && {decorators: valuesOf(asFields(marks).decorators), annotations: asFields(marks).annotations},
    options: asFields(options).list && {list: valuesOf(asFields(options).list)},
    validation: validation && ruleNames(validation),
  }
  return JSON.parse(JSON.stringify(data))
}

/** The types of the workspaces on the target dataset, or else of the first workspace, with those that their plugins add. */
function typesOf(config: unknown, target: string): Fields[] {
  const workspaces = asObjects([config].flat())
  if (!workspaces.length) throw new Error('Its default export is not a Studio’s config')
  const onTarget = workspaces.filter(({projectId, dataset}) => `${projectId}/${dataset}` === target)
  const [first, ...others] = (onTarget.length ? onTarget : workspaces.slice(0, 1)).map((workspace) => {
    const context = {projectId: String(workspace.projectId), dataset: String(workspace.dataset)}
    return asObjects(resolveSchemaTypes({config: workspace as unknown as PluginOptions, context}))
  })
  return union(first, others.flat())
}

/** Tells the main thread a config's types, and then validates the documents that it sends. */
export function serveConfig(config: unknown, target: string): void {
  const types = typesOf(config, target)
  const {schemaErrors, validate} = createValidator(types)
  const plain = (list: Fields[]): Fields[] => list.map((type) => mapDefinition(type, asData))
  parentPort?.on('message', async (documents: Fields[]) => parentPort?.postMessage(await validate(documents)))
  parentPort?.postMessage({
    own: plain(types.filter((type) => !isBuiltIn(type))),
    builtIn: plain(types.filter(isBuiltIn)),
    schemaErrors,
  } satisfies ConfigTypes)
}
