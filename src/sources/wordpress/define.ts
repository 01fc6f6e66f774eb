import type {Migration} from 'sanity/migrate'
import {defineJob} from '../../commands/migration/define.ts'
import {runImport} from '../../commands/migration/run-import.ts'
import type {WordPressOptions} from './options.ts'

/** A migration that imports a WordPress site, from its REST API or its export files. */
export function defineWordPressImport(options: WordPressOptions = {}): Migration {
  return defineJob({
    name: 'wordpress',
    title: 'Import from WordPress',
    options,
    run: (settings, environment) =>
      runImport(settings, environment, async () =>
        (await import('./source.ts')).openWordPress(settings, environment.http, (warning) =>
          environment.report.warn(warning),
        ),
      ),
  })
}
