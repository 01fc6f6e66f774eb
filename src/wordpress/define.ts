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
      const {openWordPress} = await import('./source.ts')
      // The heavy modules load while the site is answering.
      const [source, {importSource}] = await Promise.all([
        openWordPress(settings, environment.http),
        import('../pipeline/import.ts'),
      ])
      yield* importSource(source, settings, environment)
    },
  })
}
