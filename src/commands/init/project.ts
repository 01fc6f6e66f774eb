import {existsSync} from 'node:fs'
import {parse, resolve} from 'node:path'
import {messageOf, UsageProblem} from '../../lib/errors.ts'
import {slugify} from '../../lib/text.ts'
import type {Fields} from '../../lib/values.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {SourceDefinition} from '../../sources/definition.ts'
import {JOB, type Job} from '../migration/job.ts'

/** The options that a migration has. */
export type Stated = Pick<ImportOptions, 'map' | 'schema'> & Fields

/** The files that `init` reads and writes, by their paths in the Studio's folder. They need not exist yet. */
export interface Project {
  config: string
  cliConfig: string | undefined
  definition: SourceDefinition
  /** What `sanity migration run` calls the migration. */
  migrationId: string
  migration: string
  additions: string
}

/** What `init` knows of the Studio and of its own call. */
export interface Situation {
  project: Project
  /** As given to the command, or empty. */
  source: string
  /** What else the command was given. */
  options: Fields
  /** The options of the migration that is there already. */
  stated: Stated
  hasPlugin: boolean
}

const existing = (base: string): string | undefined =>
  ['ts', 'tsx', 'mts', 'js', 'jsx', 'mjs', 'cjs'].map((extension) => `${base}.${extension}`).find(existsSync)

export const isTypeScript = (path: string): boolean => /\.m?tsx?$/.test(path)

const migrationFile = (id: string): string | undefined =>
  existing(`migrations/${id}/index`) ?? existing(`migrations/${id}`)

/** A second folder or record file gets a migration of its own. */
async function migrationIdFor(definition: SourceDefinition, source: string, type: unknown): Promise<string> {
  const id = definition.migrationId
  const file = definition.hasOneMigration ? undefined : migrationFile(id)
  const stated = file ? await statedOptions({migration: file, definition}).catch((): Stated => ({})) : {}
  const isSameSource =
    stated.source === undefined || (typeof stated.source === 'string' && resolve(stated.source) === resolve(source))
  if (isSameSource && (!type || !stated.type || type === stated.type)) return id
  return `${id}-${slugify(String(type ?? parse(source).name))}`
}

export async function findProject(definition: SourceDefinition, source: string, type: unknown): Promise<Project> {
  const config = existing('sanity.config')
  if (!config)
    throw new UsageProblem(
      'This folder has no sanity.config file.',
      'Run replatform init in the folder of your Studio.',
    )
  const [migrationExtension, extension] = isTypeScript(config) ? ['ts', 'ts'] : ['mjs', 'js']
  const migrationId = await migrationIdFor(definition, source, type)
  return {
    definition,
    migrationId,
    config,
    cliConfig: existing('sanity.cli'),
    migration: migrationFile(migrationId) ?? `migrations/${migrationId}/index.${migrationExtension}`,
    additions: existing('replatform.schema') ?? `replatform.schema.${extension}`,
  }
}

async function defaultExportOf<T>(path: string): Promise<T | undefined> {
  const {createJiti} = await import('jiti')
  const jiti = createJiti(resolve(path), {jsx: {runtime: 'automatic'}, tsconfigPaths: true, moduleCache: false})
  return jiti.import<T | undefined>(resolve(path), {default: true})
}

/** The `project/dataset` that the Sanity CLI will import into, where that can be read. It chooses the workspace. */
export async function targetOf({cliConfig}: Project): Promise<string> {
  type CliConfig = {api?: {projectId?: string; dataset?: string}}
  const {api} = (cliConfig && (await defaultExportOf<CliConfig>(cliConfig).catch(() => undefined))) || {}
  return api?.dataset ? `${api.projectId}/${api.dataset}` : ''
}

/** The options of the migration that is there already, with its `map` and `transform`. */
export async function statedOptions({
  migration: path,
  definition,
}: Pick<Project, 'migration' | 'definition'>): Promise<Stated> {
  if (!existsSync(path)) return {}
  const migration = await defaultExportOf<{[JOB]?: Job}>(path).catch((error) => {
    throw new UsageProblem(`${path} could not be loaded: ${messageOf(error).split('\n')[0]}.`, 'Fix or remove it.')
  })
  if (migration?.[JOB]?.name !== definition.name)
    throw new UsageProblem(
      `${path} does not export what ${definition.defineFunction}() returns.`,
      'Give it another name.',
    )
  return {...migration[JOB].options}
}
