import {UsageProblem} from '../../lib/errors.ts'
import type {Flag} from '../../lib/flags.ts'
import {camelCase} from '../../lib/text.ts'
import {asText, type Fields, unique} from '../../lib/values.ts'
import type {SourceDefinition} from '../../sources/definition.ts'
import {SOURCES} from '../../sources/index.ts'
import {ENCODING_FLAG, TIMEOUT_FLAG} from '../migration/flags.ts'
import {importJob} from '../migration/jobs.ts'

// `init` and `schema` read any source, so they take flags from all of them.

function flagsIn(list: 'readingFlags' | 'schemaFlags'): Flag[] {
  const named = ({flags, [list]: names = []}: SourceDefinition): Flag[] =>
    names.flatMap((name) => flags.filter((flag) => flag.name === name))
  return unique(SOURCES.toReversed().flatMap(named))
}

export const READING_FLAGS: Flag[] = [...flagsIn('readingFlags'), ENCODING_FLAG]
export const SCHEMA_FLAGS: Flag[] = [...flagsIn('schemaFlags'), TIMEOUT_FLAG, ...READING_FLAGS]

/** Refuses the flags of another source, and gives `type` the form that this source takes. */
export function optionsFor(source: SourceDefinition, options: Fields): Fields {
  const {flags} = importJob(source)
  const foreign = Object.keys(options).find((key) => !flags.some(({name}) => camelCase(name) === key))
  if (foreign)
    throw new UsageProblem(
      `--${foreign.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} does not apply to this source.`,
      `See: replatform ${source.name} --help`,
    )
  const takesSeveralTypes = flags.some(({name, kind}) => name === 'type' && kind === 'list')
  return takesSeveralTypes || !options.type ? options : {...options, type: asText([options.type].flat()[0])}
}
