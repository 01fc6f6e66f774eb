import type {JobName} from './job.ts'

export interface Flag {
  /** The option is its name in camelCase; `--no-assets` is `assets: false`. */
  name: string
  /** What `--help` calls its value. A flag without one is a switch. */
  value?: string
  kind?: 'number' | 'list'
  jobs: JobName[]
  help: string
}

const IMPORTS: JobName[] = ['wordpress', 'files', 'records']
const ALL: JobName[] = [...IMPORTS, 'cloudinary migrate', 'cloudinary sync']
const FETCHING = ALL.filter((job) => job !== 'cloudinary sync')

/** Drives both commands' parsers, the environment variables and `--help`. */
export const FLAGS: Flag[] = [
  {
    name: 'source',
    value: 'SOURCE',
    kind: 'list',
    jobs: IMPORTS,
    help: 'Where the content is. Repeat it for several export files.',
  },
  {
    name: 'type',
    value: 'LIST',
    kind: 'list',
    jobs: ['wordpress'],
    help: 'What to import: posts, pages, categories, tags, users, media, comments, menus, settings or a custom type. Default: everything.',
  },
  {
    name: 'public-type',
    value: 'LIST',
    kind: 'list',
    jobs: ['wordpress'],
    help: 'Custom types that are public, where the source does not say.',
  },
  {name: 'meta', value: 'LIST', kind: 'list', jobs: ['wordpress'], help: 'Meta keys to store.'},
  {
    name: 'language',
    value: 'LIST',
    kind: 'list',
    jobs: ['wordpress'],
    help: 'The language codes of a WPML site, when they are not found.',
  },
  {
    name: 'route',
    value: 'TYPE=PATH',
    kind: 'list',
    jobs: ['wordpress'],
    help: 'The new path of a type, for redirects: post=/blog/:slug. Repeatable.',
  },
  {name: 'since', value: 'DATE', jobs: ['wordpress'], help: 'Only what changed at the source after DATE.'},
  {
    name: 'uploads',
    value: 'DIR',
    jobs: ['wordpress'],
    help: 'Read media from a copy of wp-content/uploads before trying the network.',
  },
  {
    name: 'type',
    value: 'NAME',
    jobs: ['files', 'records'],
    help: 'The _type of the documents. For files, the default is post.',
  },
  {
    name: 'media',
    value: 'DIR',
    jobs: ['files', 'records'],
    help: 'The folder that local images and files are in, when it is not the source’s.',
  },
  {
    name: 'selector',
    value: 'CSS',
    jobs: ['files'],
    help: 'The body of an HTML page. Default: its article or main element.',
  },
  {
    name: 'base-url',
    value: 'URL',
    jobs: ['files'],
    help: 'The site’s URL, for links to it and images that the folder lacks.',
  },
  {
    name: 'id-field',
    value: 'NAME',
    jobs: ['records'],
    help: 'The field that tells records apart, or a path such as sys.id. Default: id, or another usual one.',
  },
  {name: 'mode', value: 'MODE', jobs: ['records'], help: 'createOrReplace (the default), createIfNotExists or create.'},
  {name: 'items', value: 'PATH', jobs: ['records'], help: 'The path to the list in JSON, such as data.results.'},
  {name: 'sheet', value: 'NAME', jobs: ['records'], help: 'A workbook’s sheet, by name or number. Default: the first.'},
  {
    name: 'delimiter',
    value: 'SIGN',
    jobs: ['records'],
    help: 'What separates cells: , ; | or tab. Default: found from the file.',
  },
  {
    name: 'header-row',
    value: 'N',
    kind: 'number',
    jobs: ['records'],
    help: 'The line that holds the header. Default: found from the file.',
  },
  {name: 'date-order', value: 'ORDER', jobs: ['records'], help: 'dmy or mdy, for dates such as 03/04/2024.'},
  {name: 'decimal', value: 'SIGN', jobs: ['records'], help: '. or , for numbers such as 1,234.'},
  {name: 'cloud', value: 'NAME', jobs: ['cloudinary migrate'], help: 'Only this Cloudinary account.'},
  {
    name: 'host',
    value: 'HOST',
    kind: 'list',
    jobs: ['cloudinary migrate'],
    help: 'A custom domain that delivers from Cloudinary. Repeatable.',
  },
  {
    name: 'phase',
    value: 'LIST',
    kind: 'list',
    jobs: ['cloudinary migrate'],
    help: 'Only these of: 1 discover, 2 deduplicate, 3 upload, 4 rewrite, 5 report.',
  },
  {
    name: 'ndjson',
    value: 'FILE',
    jobs: ['cloudinary sync'],
    help: 'Find the snapshots in this export, not in the dataset’s.',
  },
  {name: 'diff-output', value: 'FILE', jobs: ['cloudinary sync'], help: 'Write one NDJSON line for each change.'},
  {
    name: 'limit',
    value: 'N',
    kind: 'number',
    jobs: IMPORTS,
    help: 'A quick trial: only the newest N of each type, or the first N records. It prunes nothing.',
  },
  {name: 'prune', jobs: IMPORTS, help: 'Remove documents from this source that are gone there.'},
  {name: 'overwrite', jobs: IMPORTS, help: 'Replace documents that were edited in the Studio.'},
  {name: 'no-assets', jobs: IMPORTS, help: 'Download nothing. Media keep their URLs.'},
  {name: 'id-prefix', value: 'TEXT', jobs: IMPORTS, help: 'For a second source in one dataset.'},
  {
    name: 'source-name',
    value: 'NAME',
    jobs: IMPORTS,
    help: 'The name under which earlier runs knew a source that has moved.',
  },
  {name: 'encoding', value: 'NAME', jobs: IMPORTS, help: 'The encoding of a file that does not say.'},
  {
    name: 'allow-host',
    value: 'HOST',
    kind: 'list',
    jobs: FETCHING,
    help: 'Let media come from this private address too. Repeatable.',
  },
  {
    name: 'concurrency',
    value: 'N',
    kind: 'number',
    jobs: ALL,
    help: 'Most uploads (16) or Cloudinary searches (8) at once.',
  },
  {
    name: 'timeout',
    value: 'SECONDS',
    kind: 'number',
    jobs: ALL,
    help: 'Try a silent request again after this long. Default: 30.',
  },
  {name: 'report', value: 'DIR', jobs: ALL, help: 'Where the report goes. Default: --out, or replatform-report.'},
  {name: 'studio-url', value: 'URL', jobs: ALL, help: 'The Studio that the report links to.'},
  {name: 'strict', jobs: ALL, help: 'A warning or a conflict fails the run.'},
]

export const flagsOf = (job: JobName): Flag[] => FLAGS.filter(({jobs}) => jobs.includes(job))
