import type {Flag} from '../../lib/flags.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {SourceDefinition} from '../../sources/definition.ts'
import {SOURCES} from '../../sources/index.ts'
import {cloudinaryMigration, cloudinarySync} from '../cloudinary/define.ts'
import {COMMON_FLAGS, IMPORT_FLAGS, SOURCE_FLAG} from './flags.ts'
import type {JobDefinition} from './job.ts'

export function importJob<Options extends ImportOptions>(source: SourceDefinition<Options>): JobDefinition<Options> {
  return {
    ...source,
    flags: [SOURCE_FLAG, ...source.flags, ...IMPORT_FLAGS, ...COMMON_FLAGS],
    run: async (options, environment) => (await import('./run-import.ts')).runImport(source, options, environment),
  }
}

export const JOBS: JobDefinition[] = [...SOURCES.map(importJob), cloudinaryMigration, cloudinarySync]

/** The flags of all jobs, some of them several times. */
export const ALL_FLAGS: Flag[] = JOBS.flatMap(({flags}) => flags)
