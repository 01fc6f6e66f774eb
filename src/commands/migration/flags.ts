import type {Flag} from '../../lib/flags.ts'

export const SOURCE_FLAG: Flag = {
  name: 'source',
  value: 'SOURCE',
  kind: 'list',
  help: 'Where the content is. Repeat it for several export files.',
}

export const ENCODING_FLAG: Flag = {name: 'encoding', value: 'NAME', help: 'The encoding of a file that does not say.'}

export const ALLOW_HOST_FLAG: Flag = {
  name: 'allow-host',
  value: 'HOST',
  kind: 'list',
  help: 'Let media come from this private address too. Repeatable.',
}

export const TIMEOUT_FLAG: Flag = {
  name: 'timeout',
  value: 'SECONDS',
  kind: 'number',
  help: 'Try a silent request again after this long. Default: 30.',
}

/** What every import takes. */
export const IMPORT_FLAGS: Flag[] = [
  {
    name: 'limit',
    value: 'N',
    kind: 'number',
    help: 'A quick trial: only the newest N of each type, or the first N records. It prunes nothing.',
  },
  {name: 'prune', help: 'Remove documents from this source that are gone there.'},
  {name: 'overwrite', help: 'Replace documents that were edited in the Studio.'},
  {name: 'no-assets', help: 'Download nothing. Media keep their URLs.'},
  {name: 'id-prefix', value: 'TEXT', help: 'For a second source in one dataset.'},
  {name: 'source-name', value: 'NAME', help: 'The name under which earlier runs knew a source that has moved.'},
  ENCODING_FLAG,
  {
    name: 'allow-field',
    value: 'NAME',
    kind: 'list',
    help: 'Store this field, though its name or value looks private. Repeatable.',
  },
  ALLOW_HOST_FLAG,
]

/** What every job takes. */
export const COMMON_FLAGS: Flag[] = [
  {name: 'concurrency', value: 'N', kind: 'number', help: 'Most uploads (16) or Cloudinary searches (8) at once.'},
  TIMEOUT_FLAG,
  {name: 'report', value: 'DIR', help: 'Where the report goes. Default: --out, or replatform-report.'},
  {name: 'studio-url', value: 'URL', help: 'The Studio that the report links to.'},
  {name: 'strict', help: 'A warning or a conflict fails the run.'},
]
