import {fieldsBeyondModel, MODEL_TYPES, menuItemShape, modelShape, ownMenuFields} from './model-shapes.ts'
import {printDocumentType, printFile, printIndex, printMenuItems, sharedFieldsOf} from './print.ts'
import type {Survey} from './shape.ts'

/** The type for menu items, if the site has given them fields of its own. They can point at the site's own types. */
function menuItemsDefinition({types}: Survey): string | undefined {
  const own = ownMenuFields(types.get('menu')?.shape)
  if (!own.size) return undefined
  const item = menuItemShape()
  const targets = item.fields.get('reference')?.targets
  if (!types.has('author')) targets?.delete('author')
  for (const name of types.keys()) if (!MODEL_TYPES.includes(name)) targets?.add(name)
  return printMenuItems({...item, fields: new Map([...item.fields, ...own])})
}

/** Schema files, by name, for the types and fields that the source has and the built-in schema lacks. */
export function inferSchemaFiles(survey: Survey): Record<string, string> {
  const definitions = new Map<string, string>()
  for (const [name, {shape}] of survey.types) {
    if (survey.isOfRecords) definitions.set(name, printDocumentType(name, shape))
    else if (fieldsBeyondModel(name, shape).size) {
      // A type that replaces a built-in type keeps the built-in fields.
      const whole = {...shape, fields: new Map([...modelShape(name).fields, ...shape.fields])}
      definitions.set(name, printDocumentType(name, whole, sharedFieldsOf(whole)))
    }
  }
  const menuItems = menuItemsDefinition(survey)
  if (menuItems) definitions.set('replatformMenuItems', menuItems)

  const sorted = [...definitions].sort(([a], [b]) => (a < b ? -1 : 1))
  const files = sorted.map(([name, definition]) => [`${name}.ts`, printFile(name, definition)])
  return files.length ? Object.fromEntries([...files, ['index.ts', printIndex(sorted.map(([name]) => name))]]) : {}
}
