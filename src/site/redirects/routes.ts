import {Problem, UsageProblem} from '../../lib/errors.ts'
import {plainPath} from '../../lib/urls.ts'
import {asFields, asText, isObject, lookUp} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'
import {type ImportOptions, listOption} from '../../pipeline/options.ts'
import type {Annotated} from '../../pipeline/transform.ts'
import {encodePath, IS_URL} from './paths.ts'

const VARIABLES = ['slug', 'path', 'year', 'month', 'day', 'language', 'id']

type OldUrl = {path: string; day?: string}
type NewPath = string | null | undefined

/** A pattern such as `/blog/:slug`, or a function. `path` is the old path, and `day` the day that the site showed. */
export type Route<Given = Document> = string | ((document: Given, old: OldUrl) => NewPath)

/** A user's function gets a `Given`, unless it is annotated for an `Other`. */
export type RouteOf<Given, Other = Document> = Route<Given> | Annotated<Other, OldUrl, NewPath>

/** `--route` adds to `routes`. */
interface RouteOptions extends ImportOptions {
  routes?: object
  route?: string[]
}

/** What a route needs of the item that a document was made from. */
export interface Routed {
  id: string
  /** The old path. Undefined where it says nothing, as with `/?p=12`. */
  path: string | undefined
  /** The day that the site showed, as 2024-03-04. */
  day: string
}

export function routesOf({routes, route}: RouteOptions): Record<string, Route> {
  if (isObject(route)) throw new UsageProblem('There is no option `route`.', 'In code, it is called `routes`.')
  const fromFlags = listOption(route).map((pair) => /^([^=]+)=(.+)$/.exec(pair)?.slice(1) ?? [pair, ''])
  const all: Record<string, Route> = {...routes, ...Object.fromEntries(fromFlags)}
  for (const [type, pattern] of Object.entries(all)) {
    if (typeof pattern !== 'string') continue
    const unknown = [...pattern.matchAll(/:([a-z]+)/gi)].some(([, name = '']) => !VARIABLES.includes(name))
    if (unknown || !IS_URL.test(pattern)) {
      throw new UsageProblem(
        `The route for "${type}" is not valid.`,
        `Write it like post=/blog/:slug. It may use ${VARIABLES.map((name) => `:${name}`).join(', ')}.`,
      )
    }
  }
  return all
}

const slugOf = ({slug}: Document): string => asText(asFields(slug).current) || asText(slug)

function fill(pattern: string, document: Document, {id, day: date}: Routed, path: string): string {
  const [year, month, day] = date.split('-')
  const values = {
    slug: slugOf(document),
    path: plainPath(path).slice(1),
    year,
    month,
    day,
    language: asText(document.language),
    id,
  }
  const filled = pattern.replace(/(\/?):([a-z]+)/g, (_, slash: string, name: string) => {
    const value = lookUp(values, name)
    if (!value && name !== 'language' && name !== 'path')
      throw new Problem(`It has no :${name}.`, 'Give it one at the source, or make the route a function.')
    return value ? slash + encodePath(value) : ''
  })
  return filled || '/'
}

/** Where a route puts a document, if anywhere. It throws what is wrong with the route. */
export function newPathOf(route: Route, document: Document, item: Routed): string | undefined {
  const path = item.path ?? `/${slugOf(document)}`
  if (typeof route === 'string' && path === '/') return path
  const destination =
    typeof route === 'string' ? fill(route, document, item, path) : route(document, {path, day: item.day})
  if (!destination) return undefined
  if (!IS_URL.test(destination)) throw new Error(`"${destination}" starts with neither / nor https://.`)
  return destination.toWellFormed().replace(/[^!-~]+/g, encodeURI)
}
