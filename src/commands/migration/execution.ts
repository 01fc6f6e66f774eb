import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import {messageOf, UsageProblem} from '../../lib/errors.ts'
import {isFile} from '../../lib/io/files.ts'
import {Http} from '../../lib/io/http.ts'
import type {Dataset} from '../../pipeline/dataset/dataset.ts'
import type {Runner} from '../../pipeline/environment.ts'
import {listOption} from '../../pipeline/options.ts'
import {Preview} from '../../pipeline/report/preview.ts'
import {showProgress} from '../../pipeline/report/progress.ts'
import {Report} from '../../pipeline/report/report.ts'
import {keepFullerFiles, saveReport} from '../../pipeline/report/save.ts'
import type {Summary} from '../../pipeline/report/summary.ts'
import {formatSummary} from '../../pipeline/report/terminal.ts'
import {exitStatusOf} from '../../pipeline/report/text.ts'
import type {Job} from './job.ts'

interface Terminal {
  /** A dry run shows samples of its mutations, and gives the runner none. */
  previews: boolean
  /** What to do after a run that succeeded. */
  nextStep(summary: Summary): string | undefined
}

interface Circumstances {
  dataset: Dataset
  dryRun: boolean
  /** The Sanity CLI runs the job, and prints to the same terminal. */
  isInStudio?: boolean
  /** Undefined: no report is saved. */
  reportFolder?: string
  /** Undefined: nothing is printed. */
  terminal?: Terminal
}

const isWebUrl = (text: string): boolean => /^https?:\/\//.test(text) && URL.canParse(text)

/** Where the report's links lead: the Studio of `--studio-url`, the deployed Studio, or `sanity dev`. */
function studioUrlOf(stated: string | undefined): string {
  if (stated && isWebUrl(stated)) return stated.replace(/\/+$/, '')
  const config = ['sanity.cli.ts', 'sanity.cli.js'].find(isFile)
  const host = config && /^[^/\n]*\bstudioHost: *['"]([a-z\d-]+)['"]/m.exec(readFileSync(config, 'utf8'))?.[1]
  return host ? `https://${host}.sanity.studio` : 'http://localhost:3333'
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
  readonly #job: Job
  readonly #report = new Report()
  readonly #preview = new Preview()
  readonly #stopProgress: (() => void) | undefined

  constructor(job: Job, circumstances: Circumstances) {
    this.#job = job
    this.circumstances = circumstances
    this.#stopProgress = circumstances.terminal && showProgress(this.#report, circumstances.isInStudio)
  }

  async run(given: Runner = {}): Promise<void> {
    const {dataset, dryRun, reportFolder, terminal, isInStudio = false} = this.circumstances
    const {options} = this.#job
    if (reportFolder && isFile(reportFolder))
      throw new UsageProblem(`--report ${reportFolder} is a file.`, 'Name a folder.')
    if (options.studioUrl !== undefined && !isWebUrl(options.studioUrl))
      throw new UsageProblem('--studio-url is not a URL.', 'Write it like https://example.sanity.studio.')
    const http = new Http({timeout: options.timeout, allowedHosts: listOption(options.allowHost)})
    const runner = terminal?.previews ? this.#preview : given
    try {
      await this.#job.run(options, {dataset, dryRun, http, isInStudio, runner, report: this.#report})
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
    const summary = report.summary({target: dataset.label, dryRun, strict: this.#job.options.strict, error})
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
    const studioUrl = studioUrlOf(this.#job.options.studioUrl)
    const page = saveReport(folder, this.#report, summary, {assetFolder, studioUrl})
    const others = Object.keys(this.#report.files).map((name) => join(folder, name))
    return [`Report: ${page}`, ...(others.length ? [`Also written: ${others.join(', ')}`] : [])]
  }
}
