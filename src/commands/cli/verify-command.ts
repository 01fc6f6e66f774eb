import {UsageProblem} from '../../lib/errors.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {showProgress} from '../../pipeline/report/progress.ts'
import {DEFAULT_REPORT_FOLDER} from '../../pipeline/report/save.ts'
import {TIMEOUT_FLAG} from '../migration/flags.ts'
import type {Command} from './command.ts'

async function run({report, sitemap, timeout, strict}: Fields, [site = '', ...others]: string[]): Promise<number> {
  if (others.length)
    throw new UsageProblem('replatform verify takes one site.', 'Name the report’s folder with --report.')
  const [{verify}, {saveVerification}, {formatVerification, totalsOf}] = await Promise.all([
    import('../verify/verify.ts'),
    import('../verify/files.ts'),
    import('../verify/summary.ts'),
  ])
  const request = {
    site,
    report: asText(report) || DEFAULT_REPORT_FOLDER,
    sitemap: asText(sitemap) || undefined,
    timeout: Number(timeout) || undefined,
  }
  const work = {progress: {stage: 'Reading the report', done: 0, total: 0, since: Date.now(), unit: 'URLs'}}
  const verification = await verify(request, work).finally(showProgress(work, false))
  const files = saveVerification(request.report, verification)
  process.stdout.write(`\n${formatVerification(verification)}\nReport: ${files.join(', ')}\n`)
  const {faulty, uncovered, urls} = totalsOf(verification)
  // Without documents to go by, the sitemap is the whole check.
  const sitemapCounts = strict === true || urls === 0
  return Number(faulty > 0 || (sitemapCounts && uncovered.some(({faults}) => faults.length)))
}

export const verifyCommand: Command = {
  name: 'verify',
  usage: '<new site>',
  summary: 'Check that every old URL of an import leads to its page on the new site',
  flags: [
    {name: 'report', value: 'DIR', help: `The folder of the import’s report. Default: ${DEFAULT_REPORT_FOLDER}.`},
    {name: 'sitemap', value: 'URL|FILE', help: 'The old site’s sitemap. Default: the one that the import kept.'},
    {name: 'strict', help: 'A URL of the sitemap that the new site lacks is a fault too.'},
    TIMEOUT_FLAG,
  ],
  examples: ['https://new.example.com', 'http://localhost:3000 --report site --sitemap old-sitemap.xml'],
  run,
}
