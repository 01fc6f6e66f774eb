import {mkdirSync, readdirSync, symlinkSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import ts from 'typescript'
import {repositoryRoot} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'ES2023',
  module: 'Preserve',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  types: ['node'],
}

/** A program of files, given by path, in a project that has the built package. */
export function programOf(files: Record<string, string>): ts.Program {
  const cwd = temporaryFolder()
  const modules = join(repositoryRoot, 'node_modules')
  mkdirSync(join(cwd, 'node_modules'))
  for (const name of readdirSync(modules)) symlinkSync(join(modules, name), join(cwd, 'node_modules', name))
  symlinkSync(repositoryRoot, join(cwd, 'node_modules/sanity-replatform'))
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), {recursive: true})
    writeFileSync(join(cwd, path), text)
  }
  const {options} = ts.convertCompilerOptionsFromJson(compilerOptions, cwd)
  const host = {...ts.createCompilerHost(options), getCurrentDirectory: () => cwd}
  const paths = Object.keys(files).map((path) => join(cwd, path))
  return ts.createProgram(paths, options, host)
}

/** Each error as `tsc` prints it. */
export function errorsOf(program: ts.Program): string[] {
  const host = {
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getCanonicalFileName: (name: string) => name,
    getNewLine: () => '\n',
  }
  return ts.getPreEmitDiagnostics(program).map((error) => ts.formatDiagnostic(error, host).trim())
}

export const compile = async (files: Record<string, string>): Promise<string[]> => errorsOf(programOf(files))
