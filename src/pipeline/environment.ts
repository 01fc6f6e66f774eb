import type {Mutation} from 'sanity/migrate'
import type {Http} from '../lib/io/http.ts'
import type {Dataset} from './dataset/dataset.ts'
import type {Report} from './report/report.ts'

/** Whoever is given a job's mutations on their way to the dataset. The job waits for each call. */
export interface Runner {
  /** In a dry run, gets the mutations for one document. */
  show?(mutations: Mutation[]): Promise<void> | void
  /** In a real run, gets a transaction. `isCommitted` ends as false if the runner leaves the commit to the job. */
  take?(transactionId: string, mutations: Mutation[]): Promise<{isCommitted: Promise<boolean>}>
}

/** What a job runs against. */
export interface Environment {
  dataset: Dataset
  http: Http
  report: Report
  dryRun: boolean
  runner: Runner
  /** The Sanity CLI runs the job, so there is a Studio whose types could be checked. */
  isInStudio: boolean
}
