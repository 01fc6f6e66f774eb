export {defineCloudinaryMigration, defineCloudinarySync} from './commands/cloudinary/define.ts'
export type {CloudinaryMigrationOptions, CloudinarySyncOptions} from './commands/cloudinary/options.ts'
export {runMigration} from './commands/migration/run-migration.ts'
export {documentId} from './lib/ids.ts'
export type {Summary} from './pipeline/report/summary.ts'
export {defineFilesImport} from './sources/files/define.ts'
export type {FileDocument, FileItem, FilesOptions} from './sources/files/options.ts'
export {defineRecordsImport} from './sources/records/define.ts'
export {fileFrom, imageFrom, portableTextFrom, referenceTo} from './sources/records/helpers.ts'
export type {RecordsOptions} from './sources/records/options.ts'
export {defineWordPressImport} from './sources/wordpress/define.ts'
export type {
  AuthorDocument,
  CommentDocument,
  MenuDocument,
  PostDocument,
  TermDocument,
} from './sources/wordpress/document-types.ts'
export type {WordPressOptions} from './sources/wordpress/options.ts'
export type {Post as PostItem, Term as TermItem} from './sources/wordpress/site.ts'
