import type {Flag} from '../../lib/flags.ts'
import type {Environment} from '../../pipeline/environment.ts'
import type {CommonOptions} from '../../pipeline/options.ts'
import type {SourceDefinition} from '../../sources/definition.ts'

/** An import or a Cloudinary job. It is a `replatform` command, and a migration. */
export interface JobDefinition<Options extends CommonOptions = CommonOptions>
  extends Pick<SourceDefinition, 'name' | 'title' | 'defineFunction' | 'usage' | 'summary' | 'examples'> {
  /** Every flag that the job takes. */
  flags: Flag[]
  run(options: Options, environment: Environment): Promise<void>
}

/** A migration's work, apart from who runs it and against what. */
export interface Job<Options extends CommonOptions = CommonOptions> extends JobDefinition<Options> {
  options: Options
}

/** The key under which a migration holds its job. Registered by name, since the Sanity CLI can load a module twice. */
export const JOB = Symbol.for('sanity-replatform.job')
