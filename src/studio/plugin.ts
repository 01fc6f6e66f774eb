import {definePlugin, type SchemaTypeDefinition} from 'sanity'
import {asObjects} from '../lib/values.ts'
import {union} from '../model/definitions.ts'
import {studioTypes} from './studio-types.ts'

interface Options {
  /** The Studio's own types, where `extendSchema` is not used. The plugin leaves out its types of the same names. */
  schema?: object[]
}

/** Registers the types that imports write, with their icons and previews. */
// biome-ignore lint/suspicious/noConfusingVoidType: this is how definePlugin makes its argument optional
export const replatform = definePlugin<Options | void>((options) => ({
  name: 'sanity-replatform',
  schema: {
    types: (earlier) => union(earlier, studioTypes(asObjects(options?.schema))) as unknown as SchemaTypeDefinition[],
  },
}))
