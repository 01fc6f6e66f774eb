import type {Warning} from '../common/warning.ts'
import {compileTypes, fieldsOf, type TypeLookup} from '../convert/schema/compile.ts'
import type {Document} from '../dataset/dataset.ts'
import type {Run} from './run.ts'

let builtIn: TypeLookup | undefined

/** What of a document the Studio would not show, because its schema lacks the type or a field. */
export function schemaGaps(document: Document, {schema, source}: Run): Warning[] {
  builtIn ??= compileTypes([])
  const {_type: name} = document
  const type = (schema ?? builtIn)(name)
  const which = schema ? 'the schema' : 'the built-in schema'
  const advice = source.schemaAdvice ?? 'Add it to your Studio, and pass the Studio’s types as the `schema` option.'
  // That one belongs to @sanity/document-internationalization.
  if (name === 'translation.metadata') return []
  if (!type)
    return [
      {
        code: 'type-not-in-schema',
        name,
        message: `Documents of the type "${name}" are imported, which ${which} lacks.`,
        advice,
      },
    ]
  const fields = fieldsOf(type)
  return [...Object.keys(document), 'imported']
    .filter((field) => !field.startsWith('_') && !fields.has(field))
    .map((field) => ({
      code: 'field-not-in-schema',
      name: `${name}.${field}`,
      message: `The field "${field}" is imported, which the type "${name}" of ${which} lacks.`,
      advice:
        field === 'imported'
          ? "Add this field to the type: {name: 'imported', type: 'replatformImported'}"
          : `${advice} Or rename the field in \`transform\`.`,
    }))
}
