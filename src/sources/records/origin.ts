import {createReadStream} from 'node:fs'
import {dirname} from 'node:path'
import {asProblem, UsageProblem} from '../../lib/errors.ts'
import {ownHost} from '../../lib/io/address-guard.ts'
import {decodeStream, detectEncoding} from '../../lib/io/encoding.ts'
import {isFile, magicOf, nameOfPath} from '../../lib/io/files.ts'
import type {Http} from '../../lib/io/http.ts'
import {shortHash} from '../../lib/text.ts'
import {readApi} from './api.ts'
import type {PlainMapper} from './documents.ts'
import type {Found, Setup, Survey} from './found.ts'
import {readJson, readJsonLines} from './json.ts'
import type {RecordsSettings} from './options.ts'
import {findDialect, readRows, type Text} from './rows.ts'
import {readTable} from './table.ts'
import {readWorkbook} from './workbook.ts'

/** Where records come from. */
interface Origin {
  name: string
  /** Without a name, its documents cannot be told from the documents of another nameless source. */
  isNameless?: boolean
  /** What relative paths start from: a folder, or an API's URL. */
  folder?: string
  baseUrl?: string
  read(): AsyncIterable<Found>
}

type MapperSetup = Setup & {survey?: PlainMapper}
type Given = Exclude<RecordsSettings['source'], string[] | undefined>

async function* readText(text: Text, name: string, setup: Setup): AsyncGenerator<Found> {
  if (/\.(ndjson|jsonl)$/i.test(name)) yield* readJsonLines(text, setup)
  else if (/\.json$/i.test(name)) yield* readJson(text, setup)
  else {
    const dialect = await findDialect(text, setup.options.delimiter)
    yield* readTable({...dialect, rows: () => readRows(text, dialect.delimiter)}, setup)
  }
}

function fromCode(source: Exclude<Given, string>, {type, sourceName}: RecordsSettings): Origin {
  async function* read(): AsyncGenerator<Found> {
    let count = 0
    try {
      for await (const record of await (typeof source === 'function' ? source() : source))
        yield {place: `record ${++count}`, record}
    } catch (error) {
      const problem = asProblem(error, 'Run the command again once the source works.')
      yield {place: `record ${count + 1} and what follows`, problem}
    }
  }
  return {name: `records:${type ?? 'code'}`, isNameless: !type && !sourceName, read}
}

function fromUrl(source: string, setup: Setup, http: Http): Origin {
  const url = URL.canParse(source) ? new URL(source) : undefined
  if (!url || url.username || url.password)
    throw new UsageProblem(
      'The source URL is malformed, or holds a password.',
      'Give credentials in the `headers` option, from an environment variable.',
    )
  http.allow(ownHost(source))
  http.sendTo(url.origin, setup.options.headers ?? {})
  return {
    // The query chooses the records, and can hold a key.
    name: url.origin + url.pathname + (url.search && `?${shortHash(url.search, 6)}`),
    baseUrl: url.origin + url.pathname,
    read: () => readApi(source, http, setup.options, (text, name) => readText(text, name, setup)),
  }
}

/** Reads a file as Windows-1252, as the first release did, to learn the keys under which its records were stored. */
async function noteGarbledKeys(path: string, options: RecordsSettings, mapper: PlainMapper): Promise<void> {
  const text: Text = () => decodeStream(createReadStream(path), {name: 'windows-1252'})
  const survey: Survey = {kindOf: (name) => mapper.kindOf(name), observe: () => false}
  try {
    for await (const found of readText(text, path, {options, survey}))
      if ('record' in found) mapper.garbledKeys.set(found.place, mapper.firstKeyOf(found))
  } catch {
    // What could not be read in that way was never stored.
  }
}

async function* readFile(path: string, setup: MapperSetup): AsyncGenerator<Found> {
  const {options, survey: mapper} = setup
  const encoding = await detectEncoding(createReadStream(path), path, options.encoding)
  if (encoding.warning) yield {kind: 'warning', warning: encoding.warning}
  if (encoding.isGuessed && mapper?.stored.isEmpty === false) await noteGarbledKeys(path, options, mapper)
  yield* readText(() => decodeStream(createReadStream(path), encoding), path, setup)
}

function fromFile(path: string, setup: MapperSetup): Origin {
  if (!isFile(path)) throw new UsageProblem(`There is no file at ${path}.`, 'Check the path.')
  const magic = magicOf(path)
  if (/^(d0cf11e0|1f8b)/.test(magic))
    throw new UsageProblem(
      `${path} is an older or protected workbook, or an archive.`,
      'Save it as CSV or .xlsx, or unpack it.',
    )
  const isWorkbook = magic === '504b0304'
  if (setup.options.sheet !== undefined && !isWorkbook)
    throw new UsageProblem(`${path} is no workbook, so it has no sheets.`, 'Leave out --sheet.')
  return {
    name: `records:${nameOfPath(path)}`,
    folder: dirname(path),
    read: () => (isWorkbook ? readWorkbook(path, setup) : readFile(path, setup)),
  }
}

export function originOf(setup: MapperSetup, http: Http): Origin {
  const given = setup.options.source
  const isPaths = Array.isArray(given) && given.length > 0 && given.every((item) => typeof item === 'string')
  const [source, ...more] = (isPaths ? given : [given]) as (Given | undefined)[]
  if (!source || more.length)
    throw new UsageProblem('A records import takes one source.', 'Name a file or a URL: --source=cats.csv')
  if (typeof source !== 'string') return fromCode(source, setup.options)
  return /^https?:\/\//i.test(source) ? fromUrl(source, setup, http) : fromFile(source, setup)
}
