import {createClient, type SanityClient} from '@sanity/client'
import {type AsyncIterableMigration, defineMigration, type Migration} from 'sanity/migrate'
import {FatalProblem} from '../../lib/errors.ts'
import {optionsFromEnvironment} from '../../lib/flags.ts'
import type {Document} from '../../model/document.ts'
import {lakeDataset, showsReleases} from '../../pipeline/dataset/lake.ts'
import type {CommonOptions} from '../../pipeline/options.ts'
import {DEFAULT_REPORT_FOLDER} from '../../pipeline/report/save.ts'
import type {Summary} from '../../pipeline/report/summary.ts'
import {exitStatusOf, printError} from '../../pipeline/report/text.ts'
import {Execution} from '../migration/execution.ts'
import {JOB, type Job, type JobDefinition} from '../migration/job.ts'
import {RunnerAdapter} from './adapter.ts'
import {isMigrationRunCommand, optionsFromSanityCommand} from './command-line.ts'

/** The CLI prints its whole status for each document read through `documents`, so the job exports the dataset itself. */
const readsOwnExport = (): boolean =>
  isMigrationRunCommand() && !process.argv.some((word) => word.startsWith('--from-export'))

function nextStep({dryRun, outcomes, assets}: Summary): string | undefined {
  const hasChanges =
    ['created', 'updated', 'pruned', 'unpublished'].some((outcome) => outcome in outcomes) || assets.planned > 0
  if (dryRun) return hasChanges ? 'read the report, then run the same command with --no-dry-run.' : undefined
  return 'look at the result in the Studio. Another dry run compares it with the source.'
}

/** The runner's export. Where its API version hides the versions in releases, a real run looks for them itself. */
async function* exported(
  documents: AsyncIterable<object>,
  client: SanityClient,
  dryRun: boolean,
): AsyncGenerator<Document> {
  const scansReleases = !dryRun && !showsReleases(client)
  const isOfRelease = ({_id}: Document): boolean => _id.startsWith('versions.') || _id.startsWith('_.releases.')
  for await (const document of documents as AsyncIterable<Document>)
    if (!scansReleases || !isOfRelease(document)) yield document
  if (scansReleases) for await (const document of lakeDataset(client).scan()) if (isOfRelease(document)) yield document
}

/** Prepares a run from the migration's options, the environment variables, the command line and the runner's context. */
function prepare(job: Job, ...[documents, context]: Parameters<AsyncIterableMigration>): Execution {
  const {dryRun} = context
  const isCommand = isMigrationRunCommand()
  const flags = isCommand ? optionsFromSanityCommand(job) : {}
  const options: CommonOptions = {...job.options, ...optionsFromEnvironment(job.flags), ...flags}
  // The context's own client cannot upload.
  const client = createClient({...context.client.config(), useCdn: false})
  const dataset = lakeDataset(client, readsOwnExport() ? undefined : () => exported(documents(), client, dryRun))
  const reportFolder = options.report ?? DEFAULT_REPORT_FOLDER
  // The CLI prints in full each mutation that a dry run yields.
  const previews = dryRun && !process.argv.includes('--progress')
  const terminal = isCommand ? {previews, nextStep} : undefined
  return new Execution({...job, options}, {dataset, dryRun, reportFolder, isInStudio: isCommand, terminal})
}

/** The CLI would print a thrown error with its stack, and would call a migration that returns completed. */
async function exitWith(error: unknown): Promise<never> {
  printError(error)
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed))
  process.exit(exitStatusOf(error))
}

async function* migrate(
  job: Job,
  ...[documents, context]: Parameters<AsyncIterableMigration>
): ReturnType<AsyncIterableMigration> {
  const isCommand = isMigrationRunCommand()
  let execution: Execution | undefined
  // A runner that fails ends the process, and this generator never resumes.
  const onExit = (): void => {
    const problem = new FatalProblem(
      'The run ended before everything was written.',
      'Run the same command again to finish; nothing will be doubled.',
    )
    execution?.finish(problem)
    printError(problem)
  }
  try {
    execution = prepare(job, documents, context)
    if (isCommand) process.once('exit', onExit)
    yield* new RunnerAdapter(execution).mutations()
  } catch (error) {
    execution?.finish(error)
    if (!isCommand) throw error
    process.off('exit', onExit)
    return await exitWith(error)
  } finally {
    process.off('exit', onExit)
  }
  const summary = execution.finish()
  if (!summary.status) return
  if (!isCommand) throw new FatalProblem(summary.verdict, 'The report lists each case.')
  process.exitCode = summary.status
}

/** Wraps a job as a migration for `sanity migration run` and `runMigration`. Options are checked when it runs. */
export function defineJob<Options extends CommonOptions>(
  definition: JobDefinition<Options>,
  options: Options,
): Migration {
  const job: Job = {...definition, options}
  const migration = defineMigration({
    title: job.title,
    // Left unread, the runner's export would hold its connection, and so the process, open. No document has this type.
    ...(readsOwnExport() ? {documentTypes: ['replatform.none']} : {}),
    migrate: (documents, context) => migrate(job, documents, context),
  })
  return Object.assign(migration, {[JOB]: job})
}
