import type {Http} from '../lib/io/http.ts'
import type {Dataset} from './dataset/dataset.ts'
import type {Report} from './report/report.ts'

/** What a job runs against. */
export interface Environment {
  dataset: Dataset
  http: Http
  report: Report
  dryRun: boolean
  /** The Sanity CLI runs the job, so there is a Studio whose types could be checked. */
  isInStudio: boolean
}
