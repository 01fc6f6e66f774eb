import type {ConfigContext, FieldDefinition, SchemaPluginOptions, SchemaTypeDefinition} from 'sanity'
import {asObjects, type Fields} from '../lib/values.ts'
import {followReplacements, isBuiltIn, union} from '../model/definitions.ts'
import {EditableTypes} from './editable-types.ts'
import {extendRichText} from './extend-rich-text.ts'
import {contentTypeIn, studioTypes} from './plugin.ts'

/** What imported content needs beyond a Studio's own types. */
export interface SchemaAdditions {
  /** Your types that stand in for the import's: `{author: 'person'}`. References follow, and the plugin's is left out. */
  replace?: Record<string, string>
  /** Fields to add, by type or by a path such as `post.mainImage`. A field whose name is taken is skipped. */
  fields?: Record<string, FieldDefinition[]>
  /** Portable Text that is to take every imported style, mark and block, by type or by a path such as `post.body`. */
  richText?: string[]
  /** Further types. */
  types?: SchemaTypeDefinition[]
}

type Context = Omit<ConfigContext, 'schema' | 'currentUser' | 'getClient' | 'client' | 'i18n'>
type TypesOption = SchemaPluginOptions['types']

/**
 * For `schema.types` in a Studio's config, beside the `replatform()` plugin. It lists your types first, and gives
 * them the additions. Your definitions are copied, not changed.
 */
export function extendSchema(own: TypesOption, additions: SchemaAdditions = {}): NonNullable<TypesOption> {
  const {replace = {}, fields = {}, richText = [], types = []} = additions
  const follow = (list: unknown): Fields[] => followReplacements(asObjects(list), replace)

  return (earlier: SchemaTypeDefinition[], context: Context) => {
    if (!earlier.some(isBuiltIn)) throw new Error('extendSchema() needs replatform() among the Studio’s `plugins`.')
    const others = earlier.filter((type) => !isBuiltIn(type))
    const given = asObjects(typeof own === 'function' ? own(others, context) : [...others, ...(own ?? [])])
    const theirs = union(given, follow(types))
    const builtIn = studioTypes(theirs, replace)
    const all = new EditableTypes([...theirs, ...builtIn])
    for (const [path, more] of Object.entries(fields)) all.at(path).fields = union(all.at(path).fields, follow(more))
    for (const path of richText) extendRichText(all.at(path), contentTypeIn(builtIn), all)
    return all.list as unknown as SchemaTypeDefinition[]
  }
}
