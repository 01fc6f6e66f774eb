import {definePlugin, type SchemaTypeDefinition} from 'sanity'
import {asObjects} from '../lib/values.ts'
import {studioTypes} from './studio-types.ts'

interface Options {
  /** The Studio's own types, where `extendSchema` is not used. The plugin leaves out its own of the same name. */
  schema?: object[]
}

/** Registers the types that imports write, with their icons and previews. */
// biome-ignore lint/suspicious/noConfusingVoidType: this is how definePlugin makes its argument optional
export const replatform = definePlugin<Options | void>((options) => ({
  name: 'sanity-replatform',
  schema: {
    types(earlier) {
      const free = studioTypes(asObjects(options?.schema)).filter(
        ({name}) => !earlier.some((type) => type.name === name),
      )
      return [...earlier, ...(free as unknown as SchemaTypeDefinition[])]
    },
  },
}))
