import {unique} from '../../lib/values.ts'
import {menuItemShape, ownMenuFields} from './menu-items.ts'
import {fieldsBeyondModel, modelShape} from './model-shapes.ts'
import {printDefinition, printFile, printIndex, printMenuItems} from './print.ts'
import {type Survey, withoutSharedFields} from './survey.ts'

/** No link leads to these. */
const UNLINKED = ['comment', 'menu', 'siteSettings']

/** Schema files, by name, for the types and fields that the source has and the built-in schema lacks. */
export function inferSchemaFiles({types, isOfRecords}: Survey): Record<string, string> {
  const definitions = new Map<string, string>()
  for (const [name, {shape}] of types) {
    if (isOfRecords) definitions.set(name, printDefinition(name, undefined, shape))
    if (isOfRecords || !fieldsBeyondModel(name, shape).size) continue
    // A type that replaces a built-in one keeps that one's fields.
    const {base, rest} = withoutSharedFields({...shape, fields: new Map([...modelShape(name).fields, ...shape.fields])})
    definitions.set(name, printDefinition(name, base, rest))
  }
  const menuFields = ownMenuFields(types.get('menu')?.shape.fields.get('items'))
  const linkable = unique(['post', 'page', 'category', 'tag', ...types.keys()]).filter(
    (name) => !UNLINKED.includes(name),
  )
  if (menuFields.size) definitions.set('replatformMenuItems', printMenuItems(menuItemShape(menuFields, linkable)))

  const sorted = [...definitions].sort(([a], [b]) => (a < b ? -1 : 1))
  const files = sorted.map(([name, definition]) => [`${name}.ts`, printFile(name, definition)])
  return files.length ? Object.fromEntries([...files, ['index.ts', printIndex(sorted.map(([name]) => name))]]) : {}
}
