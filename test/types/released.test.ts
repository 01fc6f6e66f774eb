import {readFileSync} from 'node:fs'
import {join} from 'node:path'
import ts from 'typescript'
import {beforeAll, expect, test} from 'vitest'
import {errorsOf, programOf} from '../support/compile.ts'
import {createComparer} from './compare-types.ts'
import everything from './programs/everything.ts?raw'
import loose from './programs/loose.ts?raw'
import typed from './programs/typed.ts?raw'

const RELEASED = readFileSync('test/fixtures/format-2/api.d.ts', 'utf8')
const ENTRY_POINTS = ['main', 'convert', 'render', 'studio', 'cli', 'cron']

/** Each pretends that the release had other types, which today's types would break: its text, the other text, the finding. */
const BREAKS: [string, string, RegExp][] = [
  ['interface Options {', 'interface Options {colour?: string;', /^replatform\(.*\)\.colour is gone/],
  ["| 'createIfNotExists'", "| 'createIfNotExists' | 'merge'", /^RecordsOptions\.mode was/],
  ['status: 0 | 1 | 2', 'status: 0 | 1', /\.status was 0 \| 1,/],
  ['stillPublic: number', '', /^Summary was/],
  ['interface Body {', 'interface Body {raw?: string;', /\.content\.raw is gone/],
  ['interface FileItem {', 'interface FileItem {[name: string]: unknown;', /takes no other fields/],
  ['reusableBlock?(id: number)', 'reusableBlock?(id: 1 | 2)', /reusableBlock\(id\) was/],
  ['allowImportFlags(): void', 'allowImportFlags(quiet?: true): void', /^allowImportFlags\(quiet\) is gone/],
  ['verdict: string', 'get verdict(): string; set verdict(value: unknown)', /verdict can no longer be set/],
  ['export {allowImportFlags}', 'export {allowImportFlags, documentId}', /^documentId is no longer exported/],
]
const pretended = BREAKS.map(([text, other], index) => [`pretended-${index}.d.ts`, RELEASED.replace(text, other)])

/** Two generic types never fit each other, as each has its own parameter. They are compared with its default. */
const plainTypes = (main = '', convert = '') => `
  export type PlainRecordsOptions = ${main}RecordsOptions
  export type PlainHandler = ${convert}Handler`

let program: ts.Program

beforeAll(() => {
  const imports = ENTRY_POINTS.map(
    (name) => `export * as ${name}Entry from 'sanity-replatform${name === 'main' ? '' : `/${name}`}'`,
  )
  program = programOf({
    'typed.ts': typed,
    'loose.ts': loose,
    'everything.ts': everything,
    'current.ts': [...imports, plainTypes("import('sanity-replatform').", "import('sanity-replatform/convert').")].join(
      '\n',
    ),
    ...Object.fromEntries(
      [['released.d.ts', RELEASED], ...pretended].map(([name, text]) => [name, text + plainTypes()]),
    ),
  })
})

/** Compares each export that a file lists with today's. */
function breaksSince(file: string): string[] {
  const checker = program.getTypeChecker()
  const compare = createComparer(checker)
  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  const exportsOf = (symbol: ts.Symbol) =>
    new Map(checker.getExportsOfModule(symbol).map((one) => [one.name, resolved(one)]))
  const [released, current] = [file, 'current.ts'].map((name) =>
    exportsOf(checker.getSymbolAtLocation(program.getSourceFile(join(program.getCurrentDirectory(), name)))),
  )
  const typeOf = (module: Map<string, ts.Symbol>, name: string, symbol: ts.Symbol) =>
    checker.getDeclaredTypeOfSymbol(module.get(`Plain${name}`) ?? symbol)

  const breaks = ENTRY_POINTS.flatMap((entry) => {
    const today = exportsOf(current.get(`${entry}Entry`))
    return [...exportsOf(released.get(`${entry}Entry`))].flatMap(([name, before]) => {
      const now = today.get(name)
      if (!now) return [`${name} is no longer exported`]
      return before.flags & ts.SymbolFlags.Value
        ? compare(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(now), 'out', name)
        : compare(typeOf(released, name, before), typeOf(current, name, now), 'both', name)
    })
  })
  return [...new Set(breaks)]
}

test('programs written for earlier releases compile: documents have their real types, or may be taken as unknown', () => {
  expect(errorsOf(program)).toEqual([])
})

test('every released export, option, field and callback keeps a type that such programs can use', () => {
  expect(breaksSince('released.d.ts')).toEqual([])
})

test.each(BREAKS.map(([, , finding], index) => [finding, pretended[index][0]] as const))(
  'a break is found: %s',
  (finding, file) => expect(breaksSince(file)).toContainEqual(expect.stringMatching(finding)),
)
