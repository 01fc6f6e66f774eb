import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import {UsageProblem} from '../../lib/errors.ts'
import {isFile, readStart} from '../../lib/io/files.ts'
import {asFields, parseJson} from '../../lib/values.ts'
import {type ListedPage, PAGES_FILE, PAGES_FORMAT, type PagesHeader} from '../../pipeline/report/pages.ts'

const RUN_AGAIN = 'Run the import again with this version, and the same --report. A dry run is enough.'

export function readPages(folder: string): {header: PagesHeader; pages: ListedPage[]} {
  const [report, path] = [join(folder, 'report.json'), join(folder, PAGES_FILE)]
  if (!isFile(report))
    throw new UsageProblem(
      `There is no report in ${folder}.`,
      'Run an import first. With --report, name the folder that holds its report.json.',
    )
  const tooOld = new UsageProblem(`The report in ${folder} is too old: it does not list the pages to check.`, RUN_AGAIN)
  if (!isFile(path)) throw tooOld
  const [first, ...pages] = readFileSync(path, 'utf8').trimEnd().split('\n').map(parseJson)
  const {format, startedAt} = asFields(first)
  if (Number(format) > PAGES_FORMAT)
    throw new UsageProblem(`The report in ${folder} was written by a newer version.`, 'Update this package.')
  if (!first || !pages.every((page) => Array.isArray(asFields(page).addresses)))
    throw new UsageProblem(`${path} is damaged.`, RUN_AGAIN)
  // An older version may have written the report since.
  if (!readStart(report, 100_000).includes(`"${startedAt}"`)) throw tooOld
  return {header: first as PagesHeader, pages: pages as ListedPage[]}
}
