import type {ConversionOptions} from '../convert/types.ts'
import {UsageProblem} from '../lib/errors.ts'
import type {ImportMap} from '../schema/map/import-map.ts'

/** What every migration takes. Each has a flag of the same name, which wins over it. */
export interface CommonOptions {
  /** Private or loopback hosts from which media may be fetched. */
  allowHost?: string | string[]
  /** Most uploads at once. */
  concurrency?: number
  /** The folder for the report. */
  report?: string
  /** A warning or a conflict fails the run. */
  strict?: boolean
  /** The Studio that the report links to. Default: the `studioHost` in sanity.cli.ts, or http://localhost:3333. */
  studioUrl?: string
  /** Seconds of silence after which a request to the source is tried again. */
  timeout?: number
}

/** What every import takes. */
export interface ImportOptions extends CommonOptions, ConversionOptions {
  /** Fields to store although they look like secrets, by the name in the `private-field` warning. */
  allowField?: string | string[]
  /** `false` downloads nothing: media keep their URLs. */
  assets?: boolean
  /** The encoding of a file that does not say. */
  encoding?: string
  /** Put before every id, for a second source in one dataset. */
  idPrefix?: string
  /** A quick trial: only this many of each type, the newest. It prunes nothing. */
  limit?: number
  /** Other names for types and fields, by the import's document type. It applies after `transform`. */
  map?: ImportMap
  /** Replace documents that were edited in the Studio. */
  overwrite?: boolean
  /** Remove documents from this source that are gone there. */
  prune?: boolean
  /** The Studio's types, or the path of its config. Documents are fitted to the types, and checked against them. */
  schema?: object[] | string
  /** The name in `imported.source`, for a source that has moved or been renamed. */
  sourceName?: string
}

/** A list given as a list, as text with commas, or as both. */
export function listOption(value: string | string[] | undefined): string[] {
  return [value ?? []]
    .flat()
    .flatMap((item) => item.split(','))
    .map((item) => item.trim())
    .filter(Boolean)
}

export function conversionOptions(options: ConversionOptions): ConversionOptions {
  const {rules, shortcodes, blocks, keyGenerator, whitespaceMode} = options
  return {rules, shortcodes, blocks, keyGenerator, whitespaceMode}
}

export function oneOf<T extends string>(flag: string, value: string, allowed: T[]): T {
  const found = allowed.find((name) => name === value)
  if (!found) throw new UsageProblem(`--${flag} cannot be "${value}".`, `Use one of: ${allowed.join(', ')}.`)
  return found
}

export function limitOf({limit}: {limit?: number}): number | undefined {
  if (limit === undefined || (Number.isInteger(limit) && limit > 0)) return limit
  const shown = typeof limit === 'string' ? `the text "${limit}"` : String(limit)
  throw new UsageProblem(`\`limit\` must be a positive whole number, not ${shown}.`, 'Write it like limit: 20.')
}
