import {ALLOW_HOST_FLAG, COMMON_FLAGS} from '../migration/flags.ts'
import type {JobDefinition} from '../migration/job.ts'
import type {CloudinaryMigrationOptions, CloudinarySyncOptions} from './options.ts'

export const cloudinaryMigration: JobDefinition<CloudinaryMigrationOptions> = {
  name: 'cloudinary migrate',
  title: 'Move assets from Cloudinary',
  defineFunction: 'defineCloudinaryMigration',
  usage: '--out DIR',
  summary: 'Move the Cloudinary assets that an unpacked dataset export uses into it',
  examples: ['--out export', '--out export --cloud acme --phase 1,2,5'],
  flags: [
    {name: 'cloud', value: 'NAME', help: 'Only this Cloudinary account.'},
    {name: 'host', value: 'HOST', kind: 'list', help: 'A custom domain that delivers from Cloudinary. Repeatable.'},
    {
      name: 'phase',
      value: 'LIST',
      kind: 'list',
      help: 'Only these of: 1 discover, 2 deduplicate, 3 upload, 4 rewrite, 5 report.',
    },
    ALLOW_HOST_FLAG,
    ...COMMON_FLAGS,
  ],
  run: async (options, environment) => (await import('./migrate.ts')).migrateCloudinary(options, environment),
}

export const cloudinarySync: JobDefinition<CloudinarySyncOptions> = {
  name: 'cloudinary sync',
  title: 'Sync snapshots with Cloudinary',
  defineFunction: 'defineCloudinarySync',
  usage: '--out DIR',
  summary: 'Update the Cloudinary snapshots in an unpacked dataset export',
  examples: ['--out export --diff-output changes.ndjson'],
  flags: [
    {name: 'ndjson', value: 'FILE', help: 'Find the snapshots in this export, not in the dataset’s.'},
    {name: 'diff-output', value: 'FILE', help: 'Write one NDJSON line for each change.'},
    ...COMMON_FLAGS,
  ],
  run: async (options, environment) => (await import('./sync.ts')).syncCloudinary(options, environment),
}
