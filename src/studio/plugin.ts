import {definePlugin, type SchemaTypeDefinition} from 'sanity'
import {schemaTypes} from '../../schemaTypes/index.ts'
import {linkTargets} from '../../schemaTypes/portableText/marks.ts'
import {asObjects, type Fields, isObject, lookUp} from '../common/values.ts'
import {LOOKS} from './looks.ts'

interface Options {
  /** The Studio's own types. The plugin leaves out its own of the same name, and lets links point at these. */
  schema?: object[]
}

/** A copy of a definition in which each type, member and decorator has its look. */
function dressed(value: unknown, targets: Fields[], isField = false): unknown {
  if (value === linkTargets) return targets
  if (Array.isArray(value)) return value.map((item) => dressed(item, targets, isField))
  if (!isObject(value)) return value
  const parts = Object.entries(value).map(([key, part]) => [key, dressed(part, targets, key === 'fields')])
  // The `code` decorator shares its name with the block, and keeps the Studio's look.
  return {
    ...Object.fromEntries(parts),
    ...(isField ? {} : lookUp(LOOKS, value.value === 'code' ? '' : String(value.name ?? value.value))),
  }
}

/** Registers the types that imports write, with their icons and previews. */
// biome-ignore lint/suspicious/noConfusingVoidType: this is how definePlugin makes its argument optional
export const replatform = definePlugin<Options | void>((options) => ({
  name: 'sanity-replatform',
  schema: {
    types(earlier) {
      const own = asObjects(options?.schema)
      const taken = new Set([...earlier, ...own].map(({name}) => name))
      const ownDocuments = own.filter(
        ({type, name}) => type === 'document' && !linkTargets.some((target) => target.type === name),
      )
      const targets = [...linkTargets, ...ownDocuments.map(({name}) => ({type: name}))]
      return [
        ...earlier,
        ...(dressed(
          schemaTypes.filter(({name}) => !taken.has(name)),
          targets,
        ) as SchemaTypeDefinition[]),
      ]
    },
  },
}))
