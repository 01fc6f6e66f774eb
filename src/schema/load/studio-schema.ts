import {UsageProblem} from '../../lib/errors.ts'
import {asObjects, type Fields} from '../../lib/values.ts'
import {compileDefinitions, placeholdersFor, type TypeLookup} from '../../model/compile.ts'
import {builtInTypes, documentNames, type Replacements} from '../../model/definitions.ts'
import type {Validator} from '../check/validator.ts'
import {loadConfig} from './config-thread.ts'

/** The types that an import fits its documents to, and checks them against. */
export interface StudioSchema extends Validator {
  type: TypeLookup
  documentTypes: string[]
  /** The definitions that are not this package's. */
  own: Fields[]
  /** Whether the plugin's types are in the schema. */
  hasPlugin: boolean
  close(): void
}

function describe(own: Fields[], builtIn: Fields[]): Omit<StudioSchema, keyof Validator | 'close'> {
  const all = [...own, ...builtIn]
  return {type: compileDefinitions(all), documentTypes: documentNames(all), own, hasPlugin: builtIn.length > 0}
}

async function fromList(own: Fields[], replacements: Replacements): Promise<StudioSchema> {
  const builtIn = builtInTypes(own, replacements)
  const description = describe(own, builtIn)
  const {createValidator} = await import('../check/validator.ts')
  const types = [...own, ...builtIn]
  return {...description, ...createValidator([...types, ...placeholdersFor(types)]), close() {}}
}

/** `target` is `project/dataset`. It chooses among a config's workspaces. */
export async function fromConfig(path: string, target: string): Promise<StudioSchema> {
  const {own, builtIn, ...validator} = await loadConfig(path, target)
  try {
    return {...describe(own, builtIn), ...validator}
  } catch (error) {
    validator.close()
    throw error
  }
}

/** Opens the `schema` option: a list of types, or the path of a Studio's config. */
export function openSchema(option: object[] | string, renamed: Replacements, target: string): Promise<StudioSchema> {
  if (typeof option === 'string') return fromConfig(option, target)
  if (!Array.isArray(option))
    throw new UsageProblem('`schema` is neither a list of types nor a path.', "Write schema: 'sanity.config.ts'.")
  const own = asObjects(option)
  const replacements = Object.entries(renamed).filter(([, name]) => own.some((type) => type.name === name))
  return fromList(own, Object.fromEntries(replacements))
}
