#!/usr/bin/env node
import {existsSync} from 'node:fs'
import {createRequire} from 'node:module'
import {setFlagsFromString} from 'node:v8'
import {UsageProblem} from '../../lib/errors.ts'
import {parseFlags} from '../../lib/flags.ts'
import {didYouMean} from '../../lib/nearest.ts'
import {exitStatusOf, printError} from '../../pipeline/report/text.ts'
import {JOBS} from '../migration/jobs.ts'
import {type Command, commandHelp, overview} from './command.ts'
import {convertCommand} from './convert-command.ts'
import {frontendCommand} from './frontend-command.ts'
import {initCommand} from './init-command.ts'
import {jobCommand} from './job-command.ts'
import {schemaCommand} from './schema-command.ts'
import {verifyCommand} from './verify-command.ts'

const COMMANDS: Command[] = [
  ...JOBS.map(jobCommand),
  convertCommand,
  initCommand,
  schemaCommand,
  frontendCommand,
  verifyCommand,
]

function noSuchCommand(args: string[]): UsageProblem {
  const names = COMMANDS.map(({name}) => name)
  const twoWords = args.slice(0, 2).join(' ')
  const typed = didYouMean(twoWords, names) ? twoWords : (args[0] ?? '')
  return new UsageProblem(
    `There is no command "${typed}".${didYouMean(typed, names)}`,
    `Use one of: ${names.join(', ')}. See: replatform --help`,
  )
}

async function main(args: string[]): Promise<number> {
  const wantsHelp = args.includes('--help') || args.includes('-h') || args[0] === 'help'
  const command = COMMANDS.find(({name}) => name === args.slice(0, name.split(' ').length).join(' '))
  if (args[0] === '--version')
    process.stdout.write(`${createRequire(import.meta.url)('sanity-replatform/package.json').version}\n`)
  else if (wantsHelp || !args.length) process.stdout.write(command ? commandHelp(command) : overview(COMMANDS))
  else if (!command) throw noSuchCommand(args)
  else {
    const names = command.flags.map(({name}) => name)
    const {options, positionals} = parseFlags(args.slice(command.name.split(' ').length), command.flags, (flag) => {
      throw new UsageProblem(
        `replatform ${command.name} has no flag ${flag}.${didYouMean(flag, [...names, 'help'], '--')}`,
        `See: replatform ${command.name} --help`,
      )
    })
    if (existsSync('.env')) process.loadEnvFile('.env')
    return command.run(options, positionals)
  }
  return args.length ? 0 : 2
}

// Left alone, V8 lets garbage grow to four times what is in use, which a small host does not have.
setFlagsFromString('--heap-growing-percent=60')
// The V8 of Node 20 optimizes so many functions that compiling takes a third of a run. Later versions lack this flag.
if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=600000')

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

process.exitCode = await main(process.argv.slice(2)).catch((error) => {
  printError(error)
  return exitStatusOf(error)
})
