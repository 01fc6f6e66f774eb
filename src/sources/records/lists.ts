import {Problem} from '../../lib/errors.ts'
import {camelCase} from '../../lib/text.ts'
import {asFields, type Fields, isObject} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {RecordsSettings} from './options.ts'
import {stepsOf, valueAt} from './paths.ts'

const ENVELOPES = ['data', 'items', 'results', 'records', 'rows', 'value']
const CONTENT = ['entries', 'posts', 'articles', 'stories', 'products', 'docs', 'documents', 'nodes', 'edges']
/** Lists that describe an API's answer, and hold no records. */
const ABOUT_ITSELF = /(^|\.)(meta|links|_links|errors|pagination)(\.|$)/
const MAX_DEPTH = 6
/** An object with an id is one record, unless it holds more records than this: then it is a whole export. */
const MOST_PARTS = 20

interface List {
  path: string
  /** The path's last step, in camelCase. */
  name: string
  records: unknown[]
}

interface ChosenList {
  records: unknown[]
  warning?: Warning
}

const withKeysAsIds = (object: Fields): Fields[] =>
  Object.entries(object).map(([id, record]) => ({id, ...asFields(record)}))

/** Some stores keep a list as an object, with each record under its id. */
function keyedRecords(object: Fields): Fields[] | undefined {
  const entries = Object.entries(object)
  const firstKeys = Object.keys(asFields(entries[0]?.[1]))
  const isAlike = (value: unknown): boolean =>
    isObject(value) && firstKeys.filter((key) => key in value).length * 2 > firstKeys.length
  if (!entries.length || !entries.every(([, value]) => isAlike(value))) return undefined
  const isKeyedById = entries.every(([key, value]) => /\d|^-/.test(key) || key === asFields(value).id)
  return isKeyedById || entries.length >= 5 ? withKeysAsIds(object) : undefined
}

const hasIdentity = (value: unknown): boolean =>
  Object.keys(asFields(value)).some((key) => /^(_?id|uuid|sys|slug|title|name)$/i.test(key))

function listsIn(value: unknown, steps: string[] = []): List[] {
  const here = (records: unknown[]): List[] => [
    {path: steps.join('.'), name: camelCase(steps.at(-1)?.split('.').at(-1) ?? ''), records},
  ]
  if (steps.length > MAX_DEPTH) return []
  if (Array.isArray(value)) {
    // An export may wrap everything in a list of one.
    const wrapped = value.length === 1 && !hasIdentity(value[0]) ? listsIn(value[0], [...steps, '0']) : []
    const holdsRecords = wrapped.some(({records}) => records.some(hasIdentity))
    if (holdsRecords && !Object.values(value[0]).some((field) => typeof field === 'string')) return wrapped
    return value.some(isObject) || !value.length ? here(value) : []
  }
  if (!isObject(value)) return []
  const keyed = keyedRecords(value)
  if (keyed) return here(keyed)
  return Object.entries(value).flatMap(([key, part]) => listsIn(part, [...steps, key]))
}

const describe = (lists: List[]): string => lists.map(({path, records}) => `${path} (${records.length})`).join(', ')

function choose(lists: List[], type: string): List | undefined {
  // An answer's own list comes first: a list with the type's name may only hold what the answer includes.
  for (const name of ENVELOPES) {
    const envelope = lists.find(({path}) => path === name || path === `data.${name}`)
    if (envelope) return envelope
  }
  for (const name of [type, `${type}s`, `${type}es`, type.replace(/y$/, 'ies'), ...CONTENT, ...ENVELOPES]) {
    const named = lists.filter((list) => list.name === name)
    if (named.length === 1) return named[0]
  }
  const filled = lists.filter(({records}) => records.length)
  return filled.length > 1 ? undefined : (filled[0] ?? lists[0])
}

function findList(data: unknown, type: string): ChosenList {
  const lists = listsIn(data).filter(({path}) => !ABOUT_ITSELF.test(path))
  const {data: inner} = asFields(data)
  const record = [data, inner].find((part) => 'id' in asFields(part))
  const parts = record ? listsIn(record).flatMap(({records}) => records.filter(hasIdentity)) : []
  if (record && parts.length <= MOST_PARTS) return {records: [record]}
  if (record)
    throw new Problem(
      `It looks like a whole export, with these lists: ${describe(listsIn(data))}.`,
      'Name the one to import with --items. If it is one record, write --items .',
    )
  if (!lists.length) return {records: [isObject(inner) ? inner : data]}
  const chosen = choose(lists, type)
  if (!chosen) throw new Problem(`It holds several lists: ${describe(lists)}.`, 'Name the one to import with --items.')
  const others = lists.filter((list) => list !== chosen && list.records.length)
  const warning = {
    code: 'lists-left-out',
    message: `The records are those in "${chosen.path}". The source has other lists too, which were not imported.`,
    advice: 'Import each that you need with its own --items and --type.',
    detail: describe(others),
  }
  return {records: chosen.records, warning: others.length ? warning : undefined}
}

/** A `transform` may take a whole export apart itself, so with a `transform`, only the top level is searched. */
function listAtTop(data: Fields): unknown[] {
  if ('id' in data) return [data]
  const lists = Object.keys(data).filter(
    (key) => Array.isArray(data[key]) && (data[key].some(isObject) || !data[key].length),
  )
  const key = lists.length === 1 ? lists[0] : ENVELOPES.find((usual) => lists.includes(usual))
  if (key) return data[key] as unknown[]
  if (lists.length)
    throw new Problem(`It holds several lists: ${lists.join(', ')}.`, 'Name the one to import with --items.')
  return isObject(data.data) ? listAtTop(data.data) : [data]
}

/** The records in a JSON value: the list at the path `items`, or else the list that the value is plainly about. */
export function recordsIn(data: unknown, {items, type = '', transform}: RecordsSettings): ChosenList {
  if (items === '.') return {records: [data].flat()}
  const named = items ? valueAt(data, stepsOf(items)) : data
  if (Array.isArray(named) && (items || transform || named.length !== 1 || !isObject(named[0]))) return {records: named}
  if (items && isObject(named) && Object.values(named).every(isObject)) return {records: withKeysAsIds(named)}
  if (items || typeof data !== 'object' || !data) {
    const lists = describe(listsIn(data))
    throw new Problem(
      `There is no list of records${items ? ` at "${items}"` : ''}.`,
      lists ? `Name one of these with --items: ${lists}.` : 'Name its path with --items, such as --items data.results.',
    )
  }
  return transform ? {records: listAtTop(asFields(data))} : findList(data, type)
}
