#!/usr/bin/env node
import {existsSync} from 'node:fs'
import {createRequire} from 'node:module'
import {setFlagsFromString} from 'node:v8'
import {UsageProblem} from '../common/errors.ts'
import {printError} from '../report/terminal.ts'
import type {Command} from './command.ts'
import {convertCommand} from './convert-command.ts'
import {commandHelp, overview} from './help.ts'
import {initCommand} from './init-command.ts'
import {migrationCommands} from './migration-commands.ts'
import {parseFlags} from './parse-flags.ts'
import {schemaCommand} from './schema-command.ts'

const COMMANDS: Command[] = [...migrationCommands, convertCommand, initCommand, schemaCommand]

async function main(args: string[]): Promise<number> {
  const wantsHelp = args.includes('--help') || args.includes('-h') || args[0] === 'help'
  const command = COMMANDS.find(({name}) => name === args.slice(0, name.split(' ').length).join(' '))
  if (args[0] === '--version')
    process.stdout.write(`${createRequire(import.meta.url)('sanity-replatform/package.json').version}\n`)
  else if (wantsHelp || !args.length) process.stdout.write(command ? commandHelp(command) : overview(COMMANDS))
  else if (!command)
    throw new UsageProblem(
      `There is no command "${args[0]}".`,
      `Use one of: ${COMMANDS.map(({name}) => name).join(', ')}. See: replatform --help`,
    )
  else {
    const {options, positionals} = parseFlags(args.slice(command.name.split(' ').length), command.flags, (flag) => {
      throw new UsageProblem(
        `replatform ${command.name} has no flag ${flag}.`,
        `See: replatform ${command.name} --help`,
      )
    })
    if (existsSync('.env')) process.loadEnvFile('.env')
    return command.run(options, positionals)
  }
  return args.length ? 0 : 2
}

// Left alone, V8 lets garbage grow to four times what is in use, which a small host does not have.
setFlagsFromString('--heap-growing-percent=40')

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

process.exitCode = await main(process.argv.slice(2)).catch((error) => {
  printError(error)
  return error instanceof UsageProblem ? 2 : 1
})
