import type {ObjectExpression} from '@babel/types'
import {propertyOf, type SourceFile, UnsafeEdit} from './source-file.ts'

const ADDITIONS_MODULE = './replatform.schema'
const STUDIO = 'sanity-replatform/studio'

export const CLI_LINES = "import {allowImportFlags} from 'sanity-replatform/cli'\n\nallowImportFlags()"

export const CONFIG_LINES = `import {extendSchema, replatform} from '${STUDIO}'
import {additions} from '${ADDITIONS_MODULE}'

// In the workspace on the dataset that sanity.cli names, with your own plugins and types:
plugins: [replatform(), …],
schema: {types: extendSchema(schemaTypes, additions)},`

export function editCliConfig(file: SourceFile): void {
  if (file.imports('allowImportFlags', 'sanity-replatform/cli')) return
  if (/require\(['"]sanity-replatform\/cli/.test(file.text)) return
  if (!file.defaultExport) throw new UnsafeEdit('it has no `export default`')
  file.addAfterImports(CLI_LINES)
}

function workspaceOf(file: SourceFile): ObjectExpression {
  const exported = file.defaultExport
  let settings = exported?.type === 'CallExpression' ? file.unwrap(exported.arguments[0]) : exported
  if (settings?.type === 'ArrayExpression') {
    if (settings.elements.length > 1) throw new UnsafeEdit('it has several workspaces')
    settings = file.unwrap(settings.elements[0])
  }
  if (settings?.type !== 'ObjectExpression') throw new UnsafeEdit('its settings are not written out in this file')
  return settings
}

function addPlugin(file: SourceFile): void {
  const {value} = propertyOf(workspaceOf(file), 'plugins') ?? {}
  const [first] = value?.type === 'ArrayExpression' ? value.elements : []
  if (value?.start && first?.start) {
    const gap = /\s*$/.exec(file.text.slice(value.start, first.start))?.[0] ?? ''
    file.replace(value.start + 1, value.start + 1, gap.includes('\n') ? `${gap}replatform(),` : 'replatform(), ')
    return
  }
  const others = value && value.type !== 'ArrayExpression' ? `, ...${file.codeOf(value)}` : ''
  file.set(() => workspaceOf(file), ['plugins'], `[replatform()${others}]`)
}

function wrapTypes(file: SourceFile): void {
  const root = (): ObjectExpression => workspaceOf(file)
  const extended = (types: string): string => `extendSchema(${types}, additions)`
  const schema = propertyOf(root(), 'schema')?.value
  const written = file.unwrap(schema)
  if (!schema) file.set(root, ['schema'], `{types: ${extended('[]')}}`)
  else if (written?.type === 'ObjectExpression') {
    const types = propertyOf(written, 'types')?.value
    file.set(root, ['schema', 'types'], extended(types ? file.codeOf(types) : '[]'))
  } else if (schema.type === 'Identifier' || schema.type === 'MemberExpression')
    file.set(root, ['schema'], `{...${file.codeOf(schema)}, types: ${extended(`${file.codeOf(schema)}.types`)}}`)
  else throw new UnsafeEdit('its `schema` is computed')
}

export const usesAdditions = (file: SourceFile): boolean => file.imports('additions', ADDITIONS_MODULE)

/** `hasPlugin`: the loaded config has the plugin's types, wherever it gets them from. */
export function editStudioConfig(file: SourceFile, hasPlugin: boolean): void {
  const needsAdditions = !file.imports('extendSchema', STUDIO)
  if (!hasPlugin) addPlugin(file)
  if (needsAdditions) wrapTypes(file)
  file.addImports([...(needsAdditions ? ['extendSchema'] : []), ...(hasPlugin ? [] : ['replatform'])], STUDIO)
  if (needsAdditions) file.addImports(['additions'], ADDITIONS_MODULE)
}
