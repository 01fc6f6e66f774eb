import type {Flag} from '../lib/flags.ts'
import type {Http} from '../lib/io/http.ts'
import type {Fields} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import type {ImportOptions} from '../pipeline/options.ts'
import type {Source} from '../pipeline/source.ts'
import type {StudioSchema} from '../schema/load/studio-schema.ts'
import type {SiteReader} from '../site/reader.ts'

/** What a source is given to read with. */
export interface Io {
  http: Http
  warn(warning: Warning): void
  /** The user's types, when the `schema` option gives them. */
  schema?: StudioSchema
}

/** All that the commands know of a source. Every command loads this, so `open` must import the reader itself. */
export interface SourceDefinition<Options extends ImportOptions = ImportOptions> {
  /** The command: `replatform NAME`. */
  name: string
  /** The migration's title in the Sanity CLI. */
  title: string
  /** The name of the function that src/index.ts exports for this source. */
  defineFunction: string
  /** What `init` calls the migration. */
  migrationId: string
  /** For `--help`. */
  usage: string
  summary: string
  examples: string[]
  /** The flags beyond those that every import takes. */
  flags: Flag[]
  /** The names of the flags that `init` and `schema` take too. */
  readingFlags?: string[]
  /** The names of the flags that `schema` takes too, and `init` does not. */
  schemaFlags?: string[]
  /** Its types have nothing to do with the built-in types, whatever their names. */
  hasOwnTypes?: boolean
  /** `init` keeps one migration for this source. Otherwise, a second input gets a second migration. */
  hasOneMigration?: boolean
  /** Whether this source reads the URL, file or folder that was given to `init` or `schema`. */
  detect(input: string): boolean | Promise<boolean>
  /** Throws for an input that is not there, before `init` spends time on loading the Studio. */
  checkInput?(input: string): Promise<void>
  /** The options that `init` and `schema` assume for an input. */
  defaultsFor?(input: string): Fields
  /** A site gives a reader of its items. Only what has no pages, as records have none, makes its own documents. */
  open(options: Options, io: Io): Promise<SiteReader | Source>
}

// The flags that several sources take.

export const ROUTE_FLAG: Flag = {
  name: 'route',
  value: 'TYPE=PATH',
  kind: 'list',
  help: 'The new path of a type, for redirects: post=/blog/:slug. Repeatable.',
}

export const TYPE_FLAG: Flag = {
  name: 'type',
  value: 'NAME',
  help: 'The _type of the documents. For files, the default is post.',
}

export const MEDIA_FLAG: Flag = {
  name: 'media',
  value: 'DIR',
  help: 'The folder that local images and files are in, when it is not the source’s.',
}
