import {existsSync, mkdirSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {writeAtomically} from '../io/files.ts'
import type {Report, Summary} from './report.ts'

function* reportJson(report: Report, summary: Summary): Generator<string> {
  yield `${JSON.stringify(summary, null, 2).slice(0, -2)},\n  "documents": [`
  let separator = ''
  for (const {comparison, warnings, ...row} of report.rows) {
    const brief = warnings?.length ? warnings.map(({code, name, detail}) => ({code, name, detail})) : undefined
    yield `${separator}\n    ${JSON.stringify({...row, warnings: brief})}`
    separator = ','
  }
  yield '\n  ]\n}\n'
}

/** Synchronous, so that it can run while the process exits. Returns the path to show. */
export function saveReport(folder: string, report: Report, summary: Summary): string {
  mkdirSync(folder, {recursive: true})
  const ignore = join(folder, '.gitignore')
  if (!existsSync(ignore))
    writeFileSync(ignore, '# These can hold unpublished content.\nreport.html\nreport.json\ndata.ndjson\n')
  writeAtomically(join(folder, 'report.json'), reportJson(report, summary))
  for (const [name, content] of Object.entries(report.files)) writeAtomically(join(folder, name), [content])
  return join(folder, 'report.json')
}
