import {join} from 'node:path'
import {messageOf, UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'
import {Http} from '../../lib/io/http.ts'
import type {Dataset} from '../../pipeline/dataset/dataset.ts'
import type {Runner} from '../../pipeline/environment.ts'
import {type CommonOptions, listOption} from '../../pipeline/options.ts'
import {Preview} from '../../pipeline/report/preview.ts'
import {showProgress} from '../../pipeline/report/progress.ts'
import {Report} from '../../pipeline/report/report.ts'
import {saveReport} from '../../pipeline/report/save.ts'
import {keepFullerFiles} from '../../pipeline/report/side-files.ts'
import type {Summary} from '../../pipeline/report/summary.ts'
import {formatSummary} from '../../pipeline/report/terminal.ts'
import {exitStatusOf} from '../../pipeline/report/text.ts'
import type {JobDefinition} from './job.ts'
import {checkStudioUrl, studioUrlOf} from './studio-url.ts'

interface Terminal {
  /** The Sanity CLI prints there too. */
  isShared: boolean
  /** A dry run shows samples of its mutations, and gives the runner none. */
  previews: boolean
  /** What to do after a run that succeeded. */
  nextStep(summary: Summary): string | undefined
}

interface Circumstances {
  dataset: Dataset
  dryRun: boolean
  isInStudio?: boolean
  /** Undefined: no report is saved. */
  reportFolder?: string
  /** Undefined: nothing is printed. */
  terminal?: Terminal
}

function nextStepLines(summary: Summary, terminal: Terminal): string[] {
  if (summary.error !== undefined) return []
  const next = summary.status
    ? 'fix what the report lists, then run the same command again.'
    : terminal.nextStep(summary)
  return next ? [`Next: ${next}`] : []
}

/** One run of a job: its progress while it lasts, and its report and summary at the end, however it ends. */
export class Execution {
  readonly circumstances: Circumstances
  readonly #job: JobDefinition
  readonly #options: CommonOptions
  readonly #report = new Report()
  readonly #preview = new Preview()
  readonly #stopProgress: (() => void) | undefined

  constructor(job: JobDefinition, options: CommonOptions, circumstances: Circumstances) {
    this.#job = job
    this.#options = options
    this.circumstances = circumstances
    this.#stopProgress = circumstances.terminal && showProgress(this.#report, circumstances.terminal.isShared)
  }

  async run(given: Runner = {}): Promise<void> {
    const {dataset, dryRun, reportFolder, terminal, isInStudio = false} = this.circumstances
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
    const {dataset, dryRun, reportFolder: folder, terminal} = this.circumstances
    const report = this.#report
    this.#stopProgress?.()
    const error = failure === undefined ? undefined : {message: messageOf(failure), status: exitStatusOf(failure)}
    if (folder !== undefined) report.notes.push(...keepFullerFiles(folder, report.files, report.hasFailures))
    const summary = report.summary({target: dataset.label, dryRun, strict: this.#options.strict, error})
    // A run that never reached its source has nothing to report, and leaves the last report as it is.
    const hasBegun = report.source !== '' && error?.status !== 2
    const saved = hasBegun && folder !== undefined ? this.#save(folder, summary) : []
    const hasResults = !error || summary.stillPublic > 0 || Object.keys(summary.types).length > 0
    if (terminal && hasBegun && hasResults) {
      const closing = [...saved, ...nextStepLines(summary, terminal)]
      process.stdout.write(formatSummary(summary, report, this.#preview.lines(), closing))
    }
    report.close()
    return summary
  }

  /** Returns the lines that name the saved files. */
  #save(folder: string, summary: Summary): string[] {
    const assetFolder = this.circumstances.dataset.assetFolder(folder)
    const page = saveReport(folder, this.#report, summary, {
      assetFolder,
      studioUrl: studioUrlOf(this.#options.studioUrl),
    })
    const others = Object.keys(this.#report.files).map((name) => join(folder, name))
    return [`Report: ${page}`, ...(others.length ? [`Also written: ${others.join(', ')}`] : [])]
  }
}
