import {type ArrayOfType, definePlugin, type SchemaTypeDefinition} from 'sanity'
import {asObjects, type Fields} from '../lib/values.ts'
import type {BLOCKS} from '../model/blocks/index.ts'
import {asBuiltIn, builtInTypes, mapDefinitions, type Replacements, union} from '../model/definitions.ts'
import {withUi} from './with-ui.tsx'

/** The built-in types that a Studio needs beside its `own`, with their icons and previews. */
export function studioTypes(own: Fields[], replacements?: Replacements): Fields[] {
  return mapDefinitions(builtInTypes(own, replacements), withUi).map(asBuiltIn)
}

export function contentTypeIn(types: Fields[]): Fields {
  return types.find(({name}) => name === 'replatformContent') ?? {}
}

/** The block objects of imported content, for the `of` of your own Portable Text type. They need the plugin. */
export const contentBlocks = Object.fromEntries(
  asObjects(contentTypeIn(studioTypes([])).of).flatMap((member) => (member.name ? [[member.name, member]] : [])),
) as Record<keyof typeof BLOCKS, ArrayOfType>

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
