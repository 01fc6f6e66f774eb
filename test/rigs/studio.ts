import {cpSync, existsSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs'
import {delimiter, dirname, join} from 'node:path'
import {type CommandOptions, type RunningCommand, repositoryRoot, runCommand, runSanity} from './commands.ts'
import {temporaryFolder} from './folders.ts'

export interface StudioOptions {
  /** The major version of `sanity`. */
  sanity: 5 | 6
  /** The major version of Node, which is installed from npm. Default: the Node that runs the tests. */
  node?: number
  /** More to install, in any form that `npm install` takes. */
  packages?: string[]
}

export interface Studio {
  folder: string
  write(path: string, text: string): void
  install(...packages: string[]): Promise<void>
  /** Runs the Studio's own Sanity CLI on the Studio's Node. */
  sanity(args: string[], env?: CommandOptions['env']): RunningCommand
  /** Runs a command of `node_modules/.bin` as an npm script would. */
  bin(name: string, args: string[], env?: CommandOptions['env']): RunningCommand
}

async function npm(args: string[], cwd: string): Promise<string> {
  const {status, stdout, output} = await runCommand('npm', args, {cwd})
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${output}`)
  return stdout
}

/** Packs the package as it is built now, and resolves to the tarball's path. */
export async function packTarball(): Promise<string> {
  // npm 10 runs `prepare` even with --ignore-scripts, and that would rebuild dist/ under the other tests.
  const folder = temporaryFolder()
  const manifest = JSON.parse(readFileSync(join(repositoryRoot, 'package.json'), 'utf8'))
  for (const path of manifest.files as string[]) {
    if (existsSync(join(repositoryRoot, path)))
      cpSync(join(repositoryRoot, path), join(folder, path), {recursive: true})
  }
  delete manifest.scripts.prepare
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  const [{filename}] = JSON.parse(await npm(['pack', '--json'], folder))
  return join(folder, filename)
}

/** Installs a Studio project outside the checkout. It has no config files until they are written. */
export async function createStudio({sanity, node, packages = []}: StudioOptions): Promise<Studio> {
  const folder = temporaryFolder()
  const binaries = join(folder, 'node_modules/.bin')
  const executable = node ? join(folder, 'node_modules/node/bin/node') : process.execPath
  const PATH = [dirname(executable), process.env.PATH].join(delimiter)
  const studio: Studio = {
    folder,
    write(path, text) {
      mkdirSync(dirname(join(folder, path)), {recursive: true})
      writeFileSync(join(folder, path), text)
    },
    async install(...names) {
      await npm(['install', '--prefer-offline', '--no-audit', '--no-fund', ...names], folder)
    },
    sanity: (args, env) => runSanity(args, {cwd: folder, node: executable, env: {PATH, ...env}}),
    bin: (name, args, env) => runCommand(join(binaries, name), args, {cwd: folder, env: {PATH, ...env}}),
  }
  studio.write('package.json', JSON.stringify({name: 'studio', private: true, type: 'module'}))
  const runtime = node ? [`node@${node}`] : []
  await studio.install(`sanity@${sanity}`, 'react@19', 'react-dom@19', 'styled-components@6', ...runtime, ...packages)
  return studio
}
