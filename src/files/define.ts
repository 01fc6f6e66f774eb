import type {Migration} from 'sanity/migrate'
import {defineJob} from '../migration/define.ts'
import type {FilesOptions} from './options.ts'

/** A migration that imports a folder of Markdown and HTML files. */
export function defineFilesImport(options: FilesOptions = {}): Migration {
  return defineJob({
    name: 'files',
    title: 'Import Markdown and HTML files',
    options,
    async *run(settings, environment) {
      const [{openFiles}, {importSource}] = await Promise.all([import('./source.ts'), import('../pipeline/import.ts')])
      yield* importSource(openFiles(settings, environment.http), settings, environment)
    },
  })
}
