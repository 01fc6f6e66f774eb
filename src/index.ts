export {runMigration} from './migration/run-migration.ts'
export type {Summary} from './report/report.ts'
export {defineWordPressImport} from './wordpress/define.ts'
export type {WordPressOptions} from './wordpress/options.ts'
