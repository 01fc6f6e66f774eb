import type {Migration} from 'sanity/migrate'
import {defineJob} from '../../commands/migration/define.ts'
import {runImport} from '../../commands/migration/run-import.ts'
import type {FilesOptions} from './options.ts'

/** A migration that imports a folder of Markdown and HTML files. */
export function defineFilesImport(options: FilesOptions = {}): Migration {
  return defineJob({
    name: 'files',
    title: 'Import Markdown and HTML files',
    options,
    run: (settings, environment) =>
      runImport(settings, environment, async () => (await import('./source.ts')).openFiles(settings, environment.http)),
  })
}
