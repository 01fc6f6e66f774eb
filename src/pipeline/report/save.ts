import {appendFileSync, existsSync, mkdirSync, readFileSync} from 'node:fs'
import {join} from 'node:path'
import {isFile, writeAtomically} from '../../lib/io/files.ts'
import type {SideFile} from '../source.ts'
import type {Places} from './page/data.ts'
import {reportHtml} from './page/html.ts'
import {type ListedPage, PAGES_FILE, PAGES_FORMAT, type PagesHeader} from './pages.ts'
import type {Report} from './report.ts'
import type {Summary} from './summary.ts'

export const DEFAULT_REPORT_FOLDER = 'replatform-report'

function* reportJson(report: Report, summary: Summary): Generator<string> {
  yield `${JSON.stringify(summary, null, 2).slice(0, -2)},\n  "documents": [`
  let separator = ''
  for (const {comparison, page, warnings, ...row} of report.rows) {
    const brief = warnings?.length ? warnings.map(({code, name, detail}) => ({code, name, detail})) : undefined
    yield `${separator}\n    ${JSON.stringify({...row, warnings: brief})}`
    separator = ','
  }
  yield '\n  ]\n}\n'
}

function* pageLines(report: Report, {source, startedAt, status}: Summary): Generator<string> {
  const header: PagesHeader = {format: PAGES_FORMAT, source, startedAt, isPartial: report.isExcerpt || status !== 0}
  yield `${JSON.stringify(header)}\n`
  const listed = new Set<string>()
  for (const {id, type, title = '', url, outcome, page: position} of report.rows) {
    // A document that was unpublished because the source no longer shows it has a row, but no stored page.
    const bare =
      outcome === 'unpublished' && url && !listed.has(url) ? {addresses: [url], slug: '', phrases: []} : undefined
    const known = position === undefined ? bare : report.pages.read(position)
    if (!known) continue
    const page: ListedPage = {id, type, title, isDraft: id.startsWith('drafts.') || outcome === 'unpublished', ...known}
    if (page.isDraft && url) listed.add(url)
    yield `${JSON.stringify(page)}\n`
  }
}

export function keepOutOfGit(folder: string): void {
  const path = join(folder, '.gitignore')
  const present = existsSync(path) ? readFileSync(path, 'utf8') : ''
  const names = ['report.html', 'report.json', PAGES_FILE, 'verify.html', 'verify.csv', 'data.ndjson', 'dataset.tar.gz']
  const missing = names.filter((name) => !present.split(/\r?\n/).includes(name))
  if (missing.length)
    appendFileSync(path, `${present && '\n'}# These can hold unpublished content.\n${missing.join('\n')}\n`)
}

/** Takes out of `files` each file that lacks entries of its earlier copy, if the run was partial. Returns the notes. */
export function keepFullerFiles(folder: string, files: Record<string, SideFile>, hasFailures: boolean): string[] {
  const kept: string[] = []
  for (const [name, {content, mayLackEntries, keysIn}] of Object.entries(files)) {
    if (!keysIn || !(mayLackEntries || hasFailures) || !isFile(join(folder, name))) continue
    const keys = new Set(keysIn(content))
    if (keysIn(readFileSync(join(folder, name), 'utf8')).every((key) => keys.has(key))) continue
    kept.push(name)
    delete files[name]
  }
  const note = `Kept ${kept.join(' and ')} from an earlier run, which covered URLs that this one did not read. A whole run without failures replaces them.`
  return kept.length ? [note] : []
}

/** Synchronous, so that it can run while the process exits. Returns the path to show. */
export function saveReport(folder: string, report: Report, summary: Summary, places: Places): string {
  mkdirSync(folder, {recursive: true})
  keepOutOfGit(folder)
  writeAtomically(join(folder, 'report.json'), reportJson(report, summary))
  writeAtomically(join(folder, 'report.html'), reportHtml(report, summary, places))
  writeAtomically(join(folder, PAGES_FILE), pageLines(report, summary))
  for (const [name, {content}] of Object.entries(report.files)) writeAtomically(join(folder, name), [content])
  return join(folder, 'report.html')
}
