import {type ParseArgsConfig, parseArgs} from 'node:util'
import {UsageProblem} from './errors.ts'
import {camelCase} from './text.ts'
import type {Fields} from './values.ts'

/** Drives the parsers of both commands, the environment variables and `--help`. */
export interface Flag {
  /** The option is its name in camelCase; `--no-assets` is `assets: false`. */
  name: string
  /** What `--help` calls its value. A flag without a value is a switch. */
  value?: string
  kind?: 'number' | 'list'
  help: string
}

function setOption(options: Fields, {name, value, kind}: Flag, text: string | undefined, label: string): void {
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
  flags: Flag[],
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
export function optionsFromEnvironment(flags: Flag[]): Fields {
  const options: Fields = {}
  for (const flag of flags) {
    const variable = `REPLATFORM_${flag.name.replaceAll('-', '_').toUpperCase()}`
    if (process.env[variable]) setOption(options, flag, process.env[variable], variable)
  }
  return options
}
