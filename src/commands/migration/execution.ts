import {join} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'
import {Http} from '../../lib/io/http.ts'
import type {Dataset} from '../../pipeline/dataset/dataset.ts'
import type {Runner} from '../../pipeline/environment.ts'
import {type CommonOptions, listOption} from '../../pipeline/options.ts'
import {Preview} from '../../pipeline/report/preview.ts'
import {showProgress} from '../../pipeline/report/progress.ts'
import {Report} from '../../pipeline/report/report.ts'
import {saveReport} from '../../pipeline/report/save.ts'
import {smallerFiles} from '../../pipeline/report/side-files.ts'
import type {Summary} from '../../pipeline/report/summary.ts'
import {formatSummary} from '../../pipeline/report/terminal.ts'
import type {JobDefinition} from './job.ts'
import {checkStudioUrl, studioUrlOf} from './studio-url.ts'

interface Setting {
  dataset: Dataset
  dryRun: boolean
  isInStudio?: boolean
  /** Undefined: no report is saved. */
  reportFolder?: string
  /** Undefined: nothing is printed. `previews`: a dry run shows samples of its mutations, and yields none. */
  terminal?: {isShared: boolean; previews: boolean; nextStep(summary: Summary): string | undefined}
}

function keepLargerFiles(folder: string, report: Report): void {
  const names = smallerFiles(folder, report.files, report.hasFailures)
  for (const name of names) delete report.files[name]
  if (names.length)
    report.notes.push(
      `Kept ${names.join(' and ')} from an earlier run, which covered URLs that this one did not read. A whole run without failures replaces them.`,
    )
}

/** One run of a job: its progress while it lasts, and its report and summary at the end, however it ends. */
export class Execution {
  readonly #job: JobDefinition
  readonly #options: CommonOptions
  readonly #setting: Setting
  readonly #report = new Report()
  readonly #preview = new Preview()
  readonly #stopProgress: (() => void) | undefined

  constructor(job: JobDefinition, options: CommonOptions, setting: Setting) {
    this.#job = job
    this.#options = options
    this.#setting = setting
    this.#stopProgress = setting.terminal && showProgress(this.#report, setting.terminal.isShared)
  }

  async run(given: Runner = {}): Promise<void> {
    const {dataset, dryRun, reportFolder, terminal, isInStudio = false} = this.#setting
    if (reportFolder && isFile(reportFolder))
      throw new UsageProblem(`--report ${reportFolder} is a file.`, 'Name a folder.')
    checkStudioUrl(this.#options.studioUrl)
    const http = new Http({timeout: this.#options.timeout, allowedHosts: listOption(this.#options.allowHost)})
    const runner = terminal?.previews ? this.#preview : given
    try {
      await this.#job.run(this.#options, {dataset, dryRun, http, isInStudio, runner, report: this.#report})
    } finally {
      await http.close()
    }
  }

  finish(failure?: unknown): Summary {
    const {dataset, dryRun, reportFolder, terminal} = this.#setting
    const report = this.#report
    this.#stopProgress?.()
    const error =
      failure === undefined
        ? undefined
        : {
            message: failure instanceof Error ? failure.message : String(failure),
            status: failure instanceof UsageProblem ? (2 as const) : (1 as const),
          }
    if (reportFolder !== undefined) keepLargerFiles(reportFolder, report)
    const summary = report.summary({target: dataset.label, dryRun, strict: this.#options.strict, error})
    // A run that never reached its source has nothing to report, and leaves the last report as it is.
    const hasBegun = report.source !== '' && !(failure instanceof UsageProblem)
    const path =
      hasBegun && reportFolder !== undefined
        ? saveReport(reportFolder, report, summary, {
            assetFolder: dataset.assetFolder(reportFolder),
            studioUrl: studioUrlOf(this.#options.studioUrl),
          })
        : undefined
    if (terminal && hasBegun && (!error || summary.stillPublic || Object.keys(summary.types).length)) {
      const others = Object.keys(report.files).map((name) => join(reportFolder ?? '', name))
      const next = error ? undefined : terminal.nextStep(summary)
      const closing = [
        path && `Report: ${path}`,
        others.length && `Also written: ${others.join(', ')}`,
        next && `Next: ${next}`,
      ]
      process.stdout.write(
        formatSummary(
          summary,
          report,
          this.#preview.lines(),
          closing.filter((line) => typeof line === 'string'),
        ),
      )
    }
    report.close()
    return summary
  }
}
