import {isFolder} from '../../lib/io/files.ts'
import {MEDIA_FLAG, ROUTE_FLAG, type SourceDefinition, TYPE_FLAG} from '../definition.ts'
import type {FilesOptions} from './options.ts'

export const files: SourceDefinition<FilesOptions> = {
  name: 'files',
  title: 'Import Markdown and HTML files',
  defineFunction: 'defineFilesImport',
  migrationId: 'import-files',
  usage: '<folder> --out DIR',
  summary: 'Import a folder of Markdown and HTML files',
  examples: ['content --media static --out site', 'saved-site --type page --selector .post-body --out site'],
  flags: [
    TYPE_FLAG,
    MEDIA_FLAG,
    {name: 'selector', value: 'CSS', help: 'The body of an HTML page. Default: its article or main element.'},
    {name: 'base-url', value: 'URL', help: 'The site’s URL, for links to it and images that the folder lacks.'},
    ROUTE_FLAG,
  ],
  readingFlags: ['selector', 'media', 'base-url'],
  detect: isFolder,
  open: async (options, {http}) => (await import('./source.ts')).openFiles(options, http),
}
