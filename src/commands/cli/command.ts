import type {Fields} from '../../lib/values.ts'
import type {Flag} from '../migration/flags.ts'

export interface Command {
  /** One or two words. */
  name: string
  /** What follows the name in the usage line. */
  usage: string
  summary: string
  flags: Omit<Flag, 'jobs'>[]
  examples: string[]
  /** Returns the exit status. */
  run(options: Fields, positionals: string[]): Promise<number>
}
