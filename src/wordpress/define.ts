import type {Migration} from 'sanity/migrate'
import {defineJob} from '../migration/define.ts'
import type {WordPressOptions} from './options.ts'

/** A migration that imports a WordPress site, from its REST API or its export files. */
export function defineWordPressImport(options: WordPressOptions = {}): Migration {
  return defineJob({
    name: 'wordpress',
    title: 'Import from WordPress',
    options,
    async *run(settings, environment) {
      environment.report.begin('Opening the source')
      // Loaded late, so that listing migrations and running the others do not pay for jsdom.
      const [{openWordPress}, {importSource}] = await Promise.all([
        import('./source.ts'),
        import('../pipeline/import.ts'),
      ])
      yield* importSource(await openWordPress(settings, environment.http), settings, environment)
    },
  })
}
