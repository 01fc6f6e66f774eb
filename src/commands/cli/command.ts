import type {Flag} from '../../lib/flags.ts'
import type {Fields} from '../../lib/values.ts'

export interface Command {
  /** One or two words. */
  name: string
  /** What follows the name in the usage line. */
  usage: string
  summary: string
  flags: Flag[]
  examples: string[]
  /** Returns the exit status. */
  run(options: Fields, positionals: string[]): Promise<number>
}
