import {readFileSync, statSync} from 'node:fs'
import {join} from 'node:path'
import type {JobName} from '../migration/job.ts'

const DEFINED_BY: [string, JobName][] = [
  ['defineWordPressImport', 'wordpress'],
  ['defineFilesImport', 'files'],
  ['defineRecordsImport', 'records'],
  ['defineCloudinaryMigration', 'cloudinary migrate'],
  ['defineCloudinarySync', 'cloudinary sync'],
]

/** The job of the migration that one of `args` names. Its file is read and not run, as a wrong call should run nothing. */
export function jobOfMigration(project: string, args: string[]): JobName | undefined {
  const text = args
    .filter((word) => /^\w[\w.-]*$/.test(word))
    .flatMap((id) => [id, join(id, 'index')])
    .flatMap((name) => ['ts', 'js', 'mjs', 'cjs'].map((ending) => join(project, 'migrations', `${name}.${ending}`)))
    .filter((path) => statSync(path, {throwIfNoEntry: false})?.isFile())
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n')
  return DEFINED_BY.find(([definer]) => text.includes(definer))?.[1]
}
