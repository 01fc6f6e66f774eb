import {join} from 'node:path'
import type {SanityClient} from '@sanity/client'
import type {Migration} from 'sanity/migrate'
import {UsageProblem} from '../../lib/errors.ts'
import {FolderDataset} from '../../pipeline/dataset/folder.ts'
import {lakeDataset} from '../../pipeline/dataset/lake.ts'
import type {Summary} from '../../pipeline/report/summary.ts'
import {Execution} from './execution.ts'
import {JOB, type Job} from './job.ts'

export interface RunOptions {
  /** The folder to run against. */
  out?: string
  /** Or a client with a token, for the dataset to run against. */
  client?: SanityClient
  /** Compare and report, but write and upload nothing. */
  dryRun?: boolean
  /** Show progress and the summary. */
  print?: boolean
}

const quoted = (path: string): string => (/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`)

function nextStep(out: string | undefined, dryRun: boolean): string | undefined {
  if (dryRun) return 'read the report, then run the same command without --dry-run.'
  if (!out) return undefined
  // Sanity 5's importer takes a folder only as an archive.
  const archive = quoted(join(out, 'dataset.tar.gz'))
  return `to load it, run this in a Studio project:\n  tar -czf ${archive} -C ${quoted(out)} data.ndjson assets.json images files && npx sanity dataset import ${archive} --dataset production`
}

/**
 * Runs a migration of this package without the Sanity CLI. It rejects when the run cannot go on; when only some
 * documents fail, the summary's `status` is 1.
 */
export async function runMigration(migration: Migration, runOptions: RunOptions): Promise<Summary> {
  const job = (migration as {[JOB]?: Job})[JOB]
  if (!job)
    throw new UsageProblem(
      'runMigration runs only the migrations of sanity-replatform.',
      'Pass what one of its define… functions returned.',
    )
  return runJob(job, runOptions)
}

export async function runJob(job: Job, {out, client, dryRun = false, print = false}: RunOptions): Promise<Summary> {
  if (out && client) throw new UsageProblem('runMigration was given both `out` and `client`.', 'Pass one of them.')
  const folder = out ? await FolderDataset.open(out) : undefined
  const dataset = folder ?? (client && lakeDataset(client))
  if (!dataset) throw new UsageProblem('There is nothing to run against.', 'Pass `out` (a folder) or `client`.')

  const terminal = print ? {previews: dryRun, nextStep: () => nextStep(out, dryRun)} : undefined
  const execution = new Execution(job, {dataset, dryRun, reportFolder: job.options.report ?? out, terminal})
  try {
    await execution.run()
    if (!dryRun) folder?.save()
  } catch (error) {
    const {outcomes} = execution.finish(error)
    // When a source breaks off, the run's only changes are what it unpublished, and those must be saved.
    if (outcomes.unpublished && !dryRun) folder?.save()
    throw error
  } finally {
    folder?.close()
  }
  return execution.finish()
}
