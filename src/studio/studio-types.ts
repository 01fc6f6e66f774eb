import type {ArrayOfType} from 'sanity'
import {asObjects, type Fields, isObject, lookUp} from '../lib/values.ts'
import {asBuiltIn, builtInTypes, type Replacements} from '../model/definitions.ts'
import {UI_OPTIONS} from './ui-options.ts'

/**
 * A copy of a definition in which each type, member and decorator has its icon and preview.
 * `copies` keeps a shared definition shared, since typegen names a type for each copy.
 */
function withUiOptions(value: unknown, copies = new Map<Fields, Fields>(), isField = false): unknown {
  if (Array.isArray(value)) return value.map((item) => withUiOptions(item, copies, isField))
  if (!isObject(value)) return value
  if (copies.has(value)) return copies.get(value)
  const parts = Object.entries(value).map(([key, part]) => [key, withUiOptions(part, copies, key === 'fields')])
  // The `code` decorator shares its name with the block, and keeps the Studio's look.
  const options = isField || value.value === 'code' ? undefined : lookUp(UI_OPTIONS, String(value.name ?? value.value))
  const copy = {...Object.fromEntries(parts), ...options}
  copies.set(value, copy)
  return copy
}

/** The built-in types for a Studio with these of its `own`, with their icons and previews. */
export function studioTypes(own: Fields[], replacements?: Replacements): Fields[] {
  return asObjects(withUiOptions(builtInTypes(own, replacements))).map(asBuiltIn)
}

export function contentTypeIn(types: Fields[]): Fields {
  return types.find(({name}) => name === 'replatformContent') ?? {}
}

type BlockName =
  | 'audio'
  | 'buttons'
  | 'callout'
  | 'citation'
  | 'code'
  | 'columns'
  | 'details'
  | 'embed'
  | 'externalImage'
  | 'file'
  | 'gallery'
  | 'html'
  | 'image'
  | 'latex'
  | 'separator'
  | 'table'
  | 'video'

/** The block objects of imported content, for the `of` of your own Portable Text type. They need the plugin. */
export const contentBlocks = Object.fromEntries(
  asObjects(contentTypeIn(studioTypes([])).of).flatMap((member) => (member.name ? [[member.name, member]] : [])),
) as Record<BlockName, ArrayOfType>
