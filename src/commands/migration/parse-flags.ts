import {type ParseArgsConfig, parseArgs} from 'node:util'
import {UsageProblem} from '../../lib/errors.ts'
import {camelCase} from '../../lib/text.ts'
import type {Fields} from '../../lib/values.ts'
import {FLAGS, type Flag, flagsOf} from './flags.ts'
import type {JobName} from './job.ts'

export type FlagShape = Pick<Flag, 'name' | 'value' | 'kind'>

function setOption(options: Fields, {name, value, kind}: FlagShape, text: string | undefined, label: string): void {
  const key = camelCase(name.replace(/^no-/, ''))
  if (!value) {
    if (text !== undefined && !/^(1|0|true|false)$/i.test(text))
      throw new UsageProblem(`${label} is a switch, and "${text}" is neither true nor false.`, 'Give it no value.')
    options[key] = /^(0|false)$/i.test(text ?? '') === name.startsWith('no-')
  } else if (!text) throw new UsageProblem(`${label} needs a value.`, `Write ${label}=${value}.`)
  else if (kind === 'list') options[key] = [...[options[key] ?? []].flat(), text]
  else if (kind !== 'number') options[key] = text
  else if (Number(text) > 0 && (name === 'timeout' || Number.isInteger(Number(text)))) options[key] = Number(text)
  else throw new UsageProblem(`${label} needs a positive number, not "${text}".`, `Write ${label}=4, for example.`)
}

/** Reads `flags` from the arguments into options. `onUnknown` hears of every other flag. */
export function parseFlags(
  args: string[],
  flags: FlagShape[],
  onUnknown: (name: string) => void,
): {options: Fields; positionals: string[]} {
  const config: ParseArgsConfig['options'] = Object.fromEntries(
    flags.map(({name, value}) => [name, {type: value ? 'string' : 'boolean'}]),
  )
  const {tokens, positionals} = parseArgs({args, options: config, strict: false, tokens: true})
  const options: Fields = {}
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const flag = flags.find(({name}) => name === token.name)
    const tookNextFlag = !token.inlineValue && token.value?.startsWith('--')
    if (flag) setOption(options, flag, tookNextFlag ? undefined : token.value, token.rawName)
    else onUnknown(token.rawName)
  }
  return {options, positionals}
}

/** Each flag has a variable, `REPLATFORM_ID_PREFIX` for `--id-prefix`, in case a Sanity CLI refuses the flags. */
export function optionsFromEnvironment(job: JobName): Fields {
  const options: Fields = {}
  for (const flag of flagsOf(job)) {
    const variable = `REPLATFORM_${flag.name.replaceAll('-', '_').toUpperCase()}`
    if (process.env[variable]) setOption(options, flag, process.env[variable], variable)
  }
  return options
}

export function isMigrationRunCommand(): boolean {
  return /^migrations?[: ]run\b/.test(process.argv.slice(2, 4).join(' '))
}

export function optionsFromSanityCommand(job: JobName): Fields {
  // The CLI has refused the flags that nobody knows. What remains is its own, or another job's.
  return parseFlags(process.argv.slice(2), flagsOf(job), (flag) => {
    if (FLAGS.some(({name}) => `--${name}` === flag))
      throw new UsageProblem(`This migration does not take ${flag}.`, `See: replatform ${job} --help`)
  }).options
}
