import type {ObjectExpression} from '@babel/types'
import {lookUp} from '../../lib/values.ts'
import type {FieldTarget} from '../../schema/map/import-map.ts'
import type {Situation} from './project.ts'
import type {TypeProposal} from './proposal.ts'
import {keyCode, quote, type SourceFile, UnsafeEdit} from './source-file.ts'
import {USUAL_NAME} from './synonyms.ts'

export function emptyMigration(define: string, hasSource: boolean): string {
  const comment = hasSource ? '' : "\n  // source: 'https://example.com', // or pass --source, or set WP_URL\n"
  return `import {${define}} from 'sanity-replatform'\n\nexport default ${define}({${comment}})\n`
}

function targetCode(target: FieldTarget): string {
  if (Array.isArray(target)) return `[${target.map(quote).join(', ')}]`
  return target === false ? 'false' : quote(target)
}

/** A guess from a usual name needs no comment. Any other guess gives its reason. */
const commentFor = (guess = ''): string => (guess === USUAL_NAME ? '' : guess)

/** The argument of the migration's `define…()` call. A call without an argument gets `{}`. */
function optionsObjectIn(file: SourceFile): ObjectExpression {
  const call = file.defaultExport
  if (call?.type === 'CallExpression' && call.end && !call.arguments.length) {
    file.replace(call.end - 1, call.end - 1, '{}')
    return optionsObjectIn(file)
  }
  const options = call?.type === 'CallExpression' ? file.unwrap(call.arguments[0]) : undefined
  if (options?.type !== 'ObjectExpression') throw new UnsafeEdit('its options are not written out in it')
  return options
}

/** Adds what the migration, whose options are `stated`, does not say yet. */
export function editMigration(file: SourceFile, situation: Situation, types: TypeProposal[]): void {
  const {project, source, options, stated} = situation
  const root = (): ObjectExpression => optionsObjectIn(file)
  if (source && !stated.source) file.set(root, ['source'], quote(source))
  for (const [name, value] of Object.entries(options))
    if (stated[name] === undefined) file.set(root, [name], typeof value === 'string' ? quote(value) : String(value))
  // A list of types lacks the additions, which the config has.
  if (typeof stated.schema !== 'string') file.set(root, ['schema'], quote(project.config))
  for (const {type, target, guess, fields} of types) {
    const entry = lookUp(stated.map, type)
    if (entry === false) continue
    if (target === false) file.set(root, ['map', type], 'false')
    else if (target !== (entry?.type ?? type)) file.set(root, ['map', type, 'type'], quote(target), commentFor(guess))
    for (const line of fields.filter(({field, target, isStated}) => target !== field && !isStated)) {
      const code = targetCode(line.target)
      const idle = `${keyCode(line.field)}: ${code}, // the source has none`
      if (!line.isIdle) file.set(root, ['map', type, 'fields', line.field], code, commentFor(line.guess))
      else if (!entry) file.append(file.containerAt(root, ['map', type, 'fields'], '{}'), '', idle)
    }
  }
}
