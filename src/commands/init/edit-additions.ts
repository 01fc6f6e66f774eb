import type {ObjectExpression} from '@babel/types'
import {importsOf} from '../../schema/infer/print.ts'
import type {Additions} from './proposal.ts'
import {propertyOf, quote, type SourceFile, UnsafeEdit} from './source-file.ts'

export function emptyAdditions(isTypeScript: boolean): string {
  return [
    ...(isTypeScript ? ["import type {SchemaAdditions} from 'sanity-replatform/studio'", ''] : []),
    '// What imported content needs beyond your own types. This file is yours to edit; `replatform init` only adds to it.',
    `export const additions${isTypeScript ? ': SchemaAdditions' : ''} = {}`,
    '',
  ].join('\n')
}

const withoutLayout = (code: string): string => code.replaceAll('"', "'").replace(/[\s,]/g, '')

export function editAdditions(file: SourceFile, {replace, fields, richText, types}: Additions): void {
  function root(): ObjectExpression {
    const object = file.unwrap(file.variable('additions'))
    if (object?.type !== 'ObjectExpression') throw new UnsafeEdit('`additions` is not written out in it')
    return object
  }
  function addTo(path: string[], code: string): void {
    const list = file.containerAt(root, path, '[]')
    if (withoutLayout(file.codeOf(list)).includes(withoutLayout(code))) return
    file.append(list, code)
    for (const [from, names] of Object.entries(importsOf(code))) file.addImports(names, from)
  }

  for (const [ours, theirs] of Object.entries(replace)) {
    const listed = file.unwrap(propertyOf(root(), 'replace')?.value)
    const stated = listed?.type === 'ObjectExpression' ? propertyOf(listed, ours)?.value : undefined
    // A type that keeps its name needs no line, unless an earlier line replaced it.
    const current = stated?.type === 'StringLiteral' ? stated.value : ours
    if (current !== theirs) file.set(root, ['replace', ours], quote(theirs))
  }
  for (const path of richText) addTo(['richText'], quote(path))
  for (const [path, definitions] of fields) for (const {code} of definitions) addTo(['fields', path], code)
  for (const {code} of types) addTo(['types'], code)
}
