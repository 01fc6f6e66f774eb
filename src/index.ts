import type {Migration} from 'sanity/migrate'
import {cloudinaryMigration, cloudinarySync} from './commands/cloudinary/define.ts'
import type {CloudinaryMigrationOptions, CloudinarySyncOptions} from './commands/cloudinary/options.ts'
import {importJob} from './commands/migration/jobs.ts'
import {defineJob} from './commands/runner/define.ts'
import type {Fields} from './lib/values.ts'
import {files} from './sources/files/define.ts'
import type {FilesOptions} from './sources/files/options.ts'
import {records} from './sources/records/define.ts'
import type {RecordsOptions} from './sources/records/options.ts'
import {wordpress} from './sources/wordpress/define.ts'
import type {WordPressOptions} from './sources/wordpress/options.ts'

export type {CloudinaryMigrationOptions, CloudinarySyncOptions} from './commands/cloudinary/options.ts'
export {runMigration} from './commands/migration/run-migration.ts'
export {documentId} from './lib/ids.ts'
export type {
  AuthorDocument,
  CommentDocument,
  MenuDocument,
  PostDocument,
  TermDocument,
} from './model/document-types.ts'
export type {Summary} from './pipeline/report/summary.ts'
export type {FileDocument, FileItem, FilesOptions} from './sources/files/options.ts'
export {fileFrom, imageFrom, portableTextFrom, referenceTo} from './sources/records/helpers.ts'
export type {RecordsOptions} from './sources/records/options.ts'
export type {WordPressOptions} from './sources/wordpress/options.ts'
export type {Post as PostItem, Term as TermItem} from './sources/wordpress/site.ts'

/** A migration that imports a WordPress site, from its REST API or its export files. */
export function defineWordPressImport(options: WordPressOptions = {}): Migration {
  return defineJob(importJob(wordpress), options)
}

/** A migration that imports a folder of Markdown and HTML files. */
export function defineFilesImport(options: FilesOptions = {}): Migration {
  return defineJob(importJob(files), options)
}

/** A migration that imports records from a CSV, TSV, XLSX, JSON or NDJSON file, a JSON API, or any iterable. */
export function defineRecordsImport(options: RecordsOptions & {source: string}): Migration
// A path is an iterable of strings too, so by this signature alone its records would be strings.
export function defineRecordsImport<Row = Fields>(options?: RecordsOptions<Row>): Migration
export function defineRecordsImport<Row = Fields>(options: RecordsOptions<Row> = {}): Migration {
  return defineJob(importJob(records), options)
}

/** A migration that moves the Cloudinary assets that a dataset uses into Sanity. */
export function defineCloudinaryMigration(options: CloudinaryMigrationOptions = {}): Migration {
  return defineJob(cloudinaryMigration, options)
}

/** A migration that brings the dataset's snapshots of Cloudinary assets up to date. */
export function defineCloudinarySync(options: CloudinarySyncOptions = {}): Migration {
  return defineJob(cloudinarySync, options)
}
