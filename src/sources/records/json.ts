import {messageOf, Problem} from '../../lib/errors.ts'
import {isTooLargeToParse} from '../../lib/io/json-size.ts'
import {MAX_ITEM_SIZE, MAX_JSON_SIZE, megabytes, tooLarge} from '../../lib/io/sizes.ts'
import {BoundedJson} from './bounded-json.ts'
import type {Found, Setup} from './found.ts'
import {recordsIn} from './lists.ts'
import type {Text} from './rows.ts'

// An unclosed string or comment matches to the end. Otherwise every later opener would be scanned to the end again.
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"?`
const LONG_INTEGER = new RegExp(String.raw`${STRING}|(?<![\d.eE+-])(-?\d{16,})(?![\d.eE])`, 'g')
const COMMENT = new RegExp(String.raw`${STRING}|(\/\/.*|\/\*[\s\S]*?\*\/)|\/\*[\s\S]*`, 'g')
const LAST_COMMA = new RegExp(String.raw`${STRING}|(,)(?=\s*[\]}])`, 'g')
const NOT_A_NUMBER = new RegExp(String.raw`${STRING}|(\bNaN\b)`, 'g')
/** Database tools write one record a line, and call it .json. */
const ONE_A_LINE = /^\s*\{.*\}[^\S\n]*\n\s*\{/

const recordTooLarge = (): Problem => tooLarge('It', 'Shorten it, or move its embedded images into files.')

export function recordOrProblem(place: string, record: unknown, json: BoundedJson): Found {
  return json.lacksPartOf(record) ? {place, problem: recordTooLarge()} : {place, record}
}

/** An integer that is too long for a number stays text, as an id must. */
function parseExactly(json: string): unknown {
  if (!/\d{16}/.test(json)) return JSON.parse(json)
  const quoted = (match: string, digits?: string): string =>
    digits && !Number.isSafeInteger(Number(digits)) ? `"${digits}"` : match
  return JSON.parse(json.replace(LONG_INTEGER, quoted))
}

/** Forgives comments, trailing commas and Python's NaN. */
export function parseRecords(text: string): unknown {
  try {
    return parseExactly(text)
  } catch {
    const blank = (match: string, found?: string): string => (found ? match.replace(/./g, ' ') : match)
    const asNull = (match: string, found?: string): string => (found ? 'null' : match)
    return parseExactly(text.replace(COMMENT, blank).replace(LAST_COMMA, blank).replace(NOT_A_NUMBER, asNull))
  }
}

function syntaxProblem(error: unknown, text: string): Problem {
  const position = /position (\d+)/.exec(String(error))?.[1]
  const line = position && text.includes('\n') ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : ''
  // The parser's message quotes the text, which may hold a secret.
  const cause = messageOf(error).replace(/ in JSON.*|, (\.\.\.)?".*/s, '')
  return new Problem(`It is not valid JSON${line} (${cause}).`, 'Correct it there.')
}

async function* readLines(text: Text): AsyncGenerator<Found> {
  let number = 0
  function* read(line: string): Generator<Found> {
    const place = `line ${++number}`
    if (/^\s*($|#|\/\/)/.test(line)) return
    if (isTooLargeToParse(line)) return yield {place, problem: recordTooLarge()}
    try {
      yield {place, record: parseRecords(line.replace(/^\ufeff|,\s*$/g, ''))}
    } catch (error) {
      yield {place, problem: syntaxProblem(error, line)}
    }
  }
  let rest = ''
  for await (const chunk of text()) {
    const lines = chunk.split('\n')
    // The rest of a line that is past the limit is passed over.
    lines[0] = rest.length > MAX_ITEM_SIZE ? rest : rest + lines[0]
    rest = lines.pop() ?? ''
    for (const line of lines) yield* read(line)
  }
  if (!number && !rest.trim()) throw new Problem('The file is empty.', 'Check that it is the right file.')
  yield* read(rest)
}

export async function* readJsonLines(text: Text, setup: Setup): AsyncGenerator<Found> {
  for await (const chunk of text()) {
    if (/^\s*\[/.test(chunk)) return yield* readJson(text, setup)
    break
  }
  const {survey} = setup
  if (survey) for await (const found of readLines(text)) if ('record' in found && !survey.observe(found.record)) break
  yield* readLines(text)
}

export async function* readJson(text: Text, setup: Setup): AsyncGenerator<Found> {
  const json = await BoundedJson.read(text())
  let data: unknown
  try {
    if (json.isWhole) data = parseRecords(json.text)
  } catch (error) {
    if (!ONE_A_LINE.test(json.text)) throw syntaxProblem(error, json.text)
  }
  if (data === undefined) {
    if (ONE_A_LINE.test(json.text)) return yield* readJsonLines(text, setup)
    throw new Problem(
      `A JSON file is read whole, and this one is over the limit of ${megabytes(MAX_JSON_SIZE)}, or has more values than memory holds.`,
      'Save it as NDJSON, with one record on each line.',
    )
  }
  const {records, warning} = recordsIn(data, setup.options)
  if (warning) yield {kind: 'warning', warning}
  for (const record of records) if (!setup.survey?.observe(record)) break
  yield {kind: 'expected', count: records.length}
  for (const [index, record] of records.entries()) yield recordOrProblem(`record ${index + 1}`, record, json)
}
