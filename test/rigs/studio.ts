import {cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync} from 'node:fs'
import {delimiter, dirname, join} from 'node:path'
import {
  type CommandOptions,
  type CommandResult,
  type RunningCommand,
  repositoryRoot,
  runCommand,
  runSanity,
} from './commands.ts'
import {temporaryFolder} from './folders.ts'
import {onceARun} from './once-a-run.ts'

export interface Studio {
  folder: string
  write(path: string, text: string): void
  /** Resolves to what npm printed. It runs on the Studio's Node, since npm picks versions by their `engines`. */
  install(...packages: string[]): Promise<string>
  /** Runs the Studio's own Sanity CLI on the Studio's Node. */
  sanity(args: string[], env?: CommandOptions['env']): RunningCommand
  /** Runs a command of `node_modules/.bin` as an npm script would. */
  bin(name: string, args: string[], env?: CommandOptions['env']): RunningCommand
  /** Another project, with no config files yet, that shares this one's packages. */
  beside(name: string): Studio
}

async function npm(args: string[], cwd: string, env?: CommandOptions['env']): Promise<CommandResult> {
  const result = await runCommand('npm', args, {cwd, env})
  if (result.status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${result.output}`)
  return result
}

/** Packs the package as it is built now, and resolves to the tarball's path. */
async function packTarball(destination: string): Promise<string> {
  // In a copy and without `prepack`, which would rebuild dist/ under the other tests.
  const folder = temporaryFolder()
  const manifest = JSON.parse(readFileSync(join(repositoryRoot, 'package.json'), 'utf8'))
  for (const path of manifest.files as string[]) {
    if (existsSync(join(repositoryRoot, path)))
      cpSync(join(repositoryRoot, path), join(folder, path), {recursive: true})
  }
  delete manifest.scripts.prepack
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  const [{filename}] = JSON.parse((await npm(['pack', '--json', '--pack-destination', destination], folder)).stdout)
  return join(destination, filename)
}

function studioAt(folder: string): Studio {
  const executable = join(folder, 'node_modules/node/bin/node')
  const binaries = join(folder, 'node_modules/.bin')
  const PATH = [dirname(executable), process.env.PATH].join(delimiter)
  const studio: Studio = {
    folder,
    write(path, text) {
      mkdirSync(dirname(join(folder, path)), {recursive: true})
      writeFileSync(join(folder, path), text)
    },
    async install(...names) {
      return (await npm(['install', '--prefer-offline', '--no-audit', '--no-fund', ...names], folder, {PATH})).output
    },
    sanity: (args, env) => runSanity(args, {cwd: folder, node: executable, env: {PATH, ...env}}),
    bin: (name, args, env) => runCommand(join(binaries, name), args, {cwd: folder, env: {PATH, ...env}}),
    beside(name) {
      const other = studioAt(join(folder, name))
      other.write('package.json', readFileSync(join(folder, 'package.json'), 'utf8'))
      symlinkSync(join(folder, 'node_modules'), join(other.folder, 'node_modules'))
      return other
    },
  }
  return studio
}

export interface Installation {
  folder: string
  /** The Studio's lockfile before the tarball was added. */
  lockBefore: string
  /** What npm printed as it added the tarball. */
  output: string
}

/** Sanity 6 on Node 24, both from npm, and then the tarball, outside the checkout. It is only ever copied. */
export function installation(): Promise<Installation> {
  return onceARun('studio', async (folder) => {
    const studio = studioAt(folder)
    studio.write('package.json', JSON.stringify({name: 'studio', private: true, type: 'module'}))
    await studio.install('node@24')
    await studio.install('sanity@6', 'react@19', 'react-dom@19', 'styled-components@6')
    const lockBefore = readFileSync(join(folder, 'package-lock.json'), 'utf8')
    return {folder, lockBefore, output: await studio.install(await packTarball(folder))}
  })
}

/** A copy of the installation, with more packages if named. It has no config files until they are written. */
export async function createStudio(...packages: string[]): Promise<Studio> {
  const original = (await installation()).folder
  const studio = studioAt(temporaryFolder())
  // npm replaces a package's files, so those can be hard links. Its own three files it changes in place.
  await succeed(runCommand('cp', ['-al', `${original}/.`, studio.folder]))
  for (const path of ['package.json', 'package-lock.json', 'node_modules/.package-lock.json']) {
    rmSync(join(studio.folder, path))
    cpSync(join(original, path), join(studio.folder, path))
  }
  if (packages.length) await studio.install(...packages)
  return studio
}

export async function succeed(command: RunningCommand): Promise<string> {
  const {status, output} = await command
  if (status !== 0) throw new Error(`The command ended with status ${status}:\n${output}`)
  return output
}
