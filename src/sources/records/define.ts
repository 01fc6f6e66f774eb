import type {Migration} from 'sanity/migrate'
import {defineJob} from '../../commands/migration/define.ts'
import {runImport} from '../../commands/migration/run-import.ts'
import type {Fields} from '../../lib/values.ts'
import type {RecordsOptions, RecordsSettings} from './options.ts'

/** A migration that imports records from a CSV, TSV, XLSX, JSON or NDJSON file, a JSON API, or any iterable. */
export function defineRecordsImport(options: RecordsOptions & {source: string}): Migration
// A path is an iterable of strings too, so by this signature alone its records would be strings.
export function defineRecordsImport<Row = Fields>(options?: RecordsOptions<Row>): Migration
export function defineRecordsImport<Row = Fields>(options: RecordsOptions<Row> = {}): Migration {
  return defineJob<RecordsSettings>({
    name: 'records',
    title: 'Import records',
    options,
    run: (settings, environment) =>
      runImport(settings, environment, async (schema) =>
        (await import('./source.ts')).openRecords(settings, schema?.type, environment.http),
      ),
  })
}
