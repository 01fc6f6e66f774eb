import type {Environment} from '../../pipeline/environment.ts'
import type {CommonOptions} from '../../pipeline/options.ts'

export type ImportName = 'wordpress' | 'files' | 'records'
export type JobName = ImportName | 'cloudinary migrate' | 'cloudinary sync'

/** A migration's work, apart from who runs it and against what. */
export interface Job<Options extends CommonOptions = CommonOptions> {
  name: JobName
  title: string
  options: Options
  run(options: Options, environment: Environment): Promise<void>
}

/** The key under which a migration holds its job. Registered by name, since the Sanity CLI can load a module twice. */
export const JOB = Symbol.for('sanity-replatform.job')
