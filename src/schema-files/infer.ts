import {postFields, termFields} from '../../schemaTypes/documents/fields.ts'
import {asObjects, asText} from '../common/values.ts'
import {compileTypes, fieldsOf} from '../convert/schema/compile.ts'
import type {Source} from '../pipeline/source.ts'
import {printIndex, printType} from './print.ts'
import {emptyShape, observe, type Shape} from './shape.ts'

const reference = (type: string): object => ({_ref: `${type}-0`})

/** The fields of the built-in types beyond the shared ones, which a type that replaces one must keep. */
const BUILT_IN_FIELDS: Record<string, object> = {
  post: {categories: [reference('category')], tags: [reference('tag')], sticky: false},
  page: {parent: reference('page'), order: 0},
  category: {parent: reference('category')},
  tag: {parent: reference('tag')},
}

/** Schema files, by name, for the types and fields that the source has and the built-in schema lacks. */
export async function inferSchemaFiles(source: Source): Promise<{files: Record<string, string>; failures: string[]}> {
  const builtIn = compileTypes([])
  const types = new Map<string, {shape: Shape; isTerm: boolean}>()
  const failures: string[] = []
  const typeOf = (id: string): string => id.replace(/-.*/, '')

  for await (const entry of source.entries()) {
    if (entry.kind === 'failed') failures.push(`${entry.label}: ${entry.problem.message}`)
    if (
      entry.kind !== 'document' ||
      ['author', 'comment', 'menu', 'translation.metadata'].includes(entry.document._type)
    )
      continue
    const {document} = entry
    const type = types.get(document._type) ?? {shape: emptyShape(), isTerm: !('status' in document)}
    if (!types.has(document._type)) observe(type.shape, BUILT_IN_FIELDS[document._type] ?? {}, typeOf)
    types.set(document._type, type)
    const shared = asObjects(type.isTerm ? termFields : postFields).map(({name}) => asText(name))
    observe(type.shape, Object.fromEntries(Object.entries(document).filter(([name]) => !shared.includes(name))), typeOf)
  }

  const needed = [...types]
    .filter(
      ([name, {shape}]) =>
        !builtIn(name) || [...shape.fields.keys()].some((field) => !fieldsOf(builtIn(name)).has(field)),
    )
    .sort()
  const files = needed.map(([name, {shape, isTerm}]) => [
    `${name}.ts`,
    printType(name, isTerm ? 'termFields' : 'postFields', shape),
  ])
  return {
    files: needed.length ? Object.fromEntries([...files, ['index.ts', printIndex(needed.map(([name]) => name))]]) : {},
    failures,
  }
}
