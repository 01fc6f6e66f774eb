import {readdirSync} from 'node:fs'
import {join} from 'node:path'
import {isFolder, readStart} from '../../lib/io/files.ts'
import {ROUTE_FLAG, type SourceDefinition} from '../definition.ts'
import type {WordPressOptions} from './options.ts'

function isExportFile(path: string): boolean {
  if (/\.(xml|wxr)\.gz$/i.test(path)) return true
  if (!/\.(xml|wxr)$/i.test(path) || isFolder(path)) return false
  // In UTF-16, every other byte is zero.
  return readStart(path, 10_000).toString().replaceAll('\0', '').includes('wordpress.org/export')
}

export const wordpress: SourceDefinition<WordPressOptions> = {
  name: 'wordpress',
  title: 'Import from WordPress',
  defineFunction: 'defineWordPressImport',
  migrationId: 'import-wp',
  usage: '<url | file...> --out DIR',
  summary: 'Import a WordPress site, from its REST API or its export files',
  examples: [
    'https://example.com --out site',
    'export.xml --uploads ./uploads --out site',
    'https://example.com --type posts,pages --route post=/blog/:slug --out site',
  ],
  flags: [
    {
      name: 'type',
      value: 'LIST',
      kind: 'list',
      help: 'What to import: posts, pages, categories, tags, users, media, comments, menus, settings or a custom type. Default: everything.',
    },
    {
      name: 'public-type',
      value: 'LIST',
      kind: 'list',
      help: 'Custom types that are public, where the source does not say.',
    },
    {name: 'meta', value: 'LIST', kind: 'list', help: 'Meta keys to store.'},
    {
      name: 'language',
      value: 'LIST',
      kind: 'list',
      help: 'The language codes of a WPML site, when they are not found.',
    },
    ROUTE_FLAG,
    {name: 'since', value: 'DATE', help: 'Only what changed at the source after DATE.'},
    {name: 'uploads', value: 'DIR', help: 'Read media from a copy of wp-content/uploads before trying the network.'},
  ],
  schemaFlags: ['type', 'meta', 'language'],
  hasOneMigration: true,
  detect: (input) => isFolder(input) && readdirSync(input).some((name) => isExportFile(join(input, name))),
  checkInput: async (input) => (await import('./source.ts')).checkSource(input),
  open: async (options, {http, warn}) => (await import('./source.ts')).openWordPress(options, http, warn),
}
