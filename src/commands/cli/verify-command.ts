import {UsageProblem} from '../../lib/errors.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {DEFAULT_REPORT_FOLDER} from '../../pipeline/report/save.ts'
import {TIMEOUT_FLAG} from '../migration/flags.ts'
import type {Command} from './command.ts'

async function run({report, sitemap, timeout, strict}: Fields, [site = '', ...others]: string[]): Promise<number> {
  if (others.length)
    throw new UsageProblem('replatform verify takes one site.', 'Name the report’s folder with --report.')
  const {verify} = await import('../verify/verify.ts')
  return verify({
    site,
    report: asText(report) || DEFAULT_REPORT_FOLDER,
    sitemap: asText(sitemap) || undefined,
    timeout: Number(timeout) || undefined,
    strict: strict === true,
  })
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
