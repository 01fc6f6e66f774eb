import {createClient, type SanityClient} from '@sanity/client'
import {type AsyncIterableMigration, defineMigration, type Migration} from 'sanity/migrate'
import {FatalProblem, UsageProblem} from '../../lib/errors.ts'
import {optionsFromEnvironment} from '../../lib/flags.ts'
import type {Document} from '../../model/document.ts'
import {lakeDataset, showsReleases} from '../../pipeline/dataset/lake.ts'
import type {CommonOptions} from '../../pipeline/options.ts'
import {DEFAULT_REPORT_FOLDER} from '../../pipeline/report/save.ts'
import type {Summary} from '../../pipeline/report/summary.ts'
import {printError} from '../../pipeline/report/terminal.ts'
import {Execution} from '../migration/execution.ts'
import {JOB, type Job, type JobDefinition} from '../migration/job.ts'
import {RunnerAdapter} from './adapter.ts'
import {isMigrationRunCommand, optionsFromSanityCommand} from './command-line.ts'

/** The CLI prints its whole status for each document that a real run reads through `documents`. */
const readsOwnExport = (): boolean =>
  isMigrationRunCommand() && !process.argv.some((word) => word.startsWith('--from-export'))

function nextStep({dryRun, status, outcomes, assets}: Summary): string | undefined {
  if (status) return 'fix what the report lists, then run the same command again.'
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
  const looksItself = !dryRun && !showsReleases(client)
  const isOfRelease = ({_id}: Document): boolean => _id.startsWith('versions.') || _id.startsWith('_.releases.')
  for await (const document of documents as AsyncIterable<Document>)
    if (!looksItself || !isOfRelease(document)) yield document
  if (looksItself) for await (const document of lakeDataset(client).scan()) if (isOfRelease(document)) yield document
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
    const options: CommonOptions = {
      ...job.options,
      ...optionsFromEnvironment(job.flags),
      ...(isCommand ? optionsFromSanityCommand(job) : {}),
    }
    // The context's own client cannot upload.
    const client = createClient({...context.client.config(), useCdn: false})
    const dataset = lakeDataset(
      client,
      readsOwnExport() ? undefined : () => exported(documents(), client, context.dryRun),
    )
    const reportFolder = options.report ?? DEFAULT_REPORT_FOLDER
    // The CLI prints in full each mutation that a dry run yields.
    const previews = context.dryRun && !process.argv.includes('--progress')
    execution = new Execution(job, options, {
      dataset,
      dryRun: context.dryRun,
      reportFolder,
      isInStudio: isCommand,
      terminal: isCommand ? {isShared: true, previews, nextStep} : undefined,
    })
    if (isCommand) process.once('exit', onExit)
    const adapter = new RunnerAdapter(dataset)
    yield* adapter.run(execution.run.bind(execution, adapter), context.dryRun)
  } catch (error) {
    const {status} = execution?.finish(error) ?? {status: error instanceof UsageProblem ? 2 : 1}
    if (!isCommand) throw error
    // Thrown, it would come out with a stack trace; returned from, the CLI would call the migration completed.
    process.off('exit', onExit)
    printError(error)
    await Promise.all(
      [process.stdout, process.stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))),
    )
    process.exit(status)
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
  return Object.assign(
    defineMigration({
      title: job.title,
      // Left unread, the runner's export would hold its connection, and so the process, open. No document has this type.
      ...(readsOwnExport() ? {documentTypes: ['replatform.none']} : {}),
      migrate: (documents, context) => migrate(job, documents, context),
    }),
    {[JOB]: job},
  )
}
