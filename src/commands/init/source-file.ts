import {type ParserPlugin, parse} from '@babel/parser'
import type {ArrayExpression, Node, ObjectExpression, ObjectProperty, Program} from '@babel/types'
import {messageOf} from '../../lib/errors.ts'

/** The file cannot be edited with certainty. The message says why. */
export class UnsafeEdit extends Error {}

type Container = ObjectExpression | ArrayExpression

export function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`
}

export const keyCode = (name: string): string => (/^[a-z_$][\w$]*$/i.test(name) ? name : quote(name))

function propertyName(node: Node): string | undefined {
  if ((node.type !== 'ObjectProperty' && node.type !== 'ObjectMethod') || node.computed) return undefined
  if (node.key.type === 'Identifier') return node.key.name
  return node.key.type === 'StringLiteral' ? node.key.value : undefined
}

/** The property of this name. It throws where a spread could set it too, or where it is a method. */
export function propertyOf({properties}: ObjectExpression, name: string): ObjectProperty | undefined {
  const position = properties.findLastIndex((property) => propertyName(property) === name)
  const property = properties[position]
  if (properties.slice(position + 1).some((other) => propertyName(other) === undefined))
    throw new UnsafeEdit(`a spread may set \`${name}\``)
  if (property && property.type !== 'ObjectProperty') throw new UnsafeEdit(`\`${name}\` is a method`)
  return property
}

/** A TypeScript or JavaScript module that is edited as text, so that all else stays as it was written. */
export class SourceFile {
  text: string
  readonly #hasJsx: boolean
  readonly #newline: string

  constructor(path: string, text: string) {
    this.text = text
    this.#hasJsx = !/\.[mc]?ts$/.test(path)
    this.#newline = text.includes('\r\n') ? '\r\n' : '\n'
  }

  /** Parsed anew, since every edit moves the positions. */
  get program(): Program {
    const plugins: ParserPlugin[] = this.#hasJsx ? ['typescript', 'jsx'] : ['typescript']
    try {
      return parse(this.text, {sourceType: 'module', plugins}).program
    } catch (error) {
      throw new UnsafeEdit(`it does not parse: ${messageOf(error)}`)
    }
  }

  codeOf(node: Node): string {
    return this.text.slice(node.start ?? 0, node.end ?? 0)
  }

  /** The value of a variable at the top of the module. */
  variable(name: string): Node | undefined {
    const statements = this.program.body.map((node) =>
      node.type === 'ExportNamedDeclaration' ? node.declaration : node,
    )
    const declarators = statements.flatMap((node) => (node?.type === 'VariableDeclaration' ? node.declarations : []))
    return declarators.find(({id}) => id.type === 'Identifier' && id.name === name)?.init ?? undefined
  }

  /** What an expression comes to, past type assertions and the module's own variables. */
  unwrap(node: Node | null | undefined): Node | undefined {
    if (node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression') return this.unwrap(node.expression)
    return node?.type === 'Identifier' ? this.unwrap(this.variable(node.name)) : (node ?? undefined)
  }

  get defaultExport(): Node | undefined {
    return this.unwrap(this.program.body.find((node) => node.type === 'ExportDefaultDeclaration')?.declaration)
  }

  /** Whether the file imports `name` from a module whose path starts with `from`. */
  imports(name: string, from: string): boolean {
    return this.program.body.some(
      (node) =>
        node.type === 'ImportDeclaration' &&
        node.source.value.startsWith(from) &&
        node.specifiers.some((item) => item.type === 'ImportSpecifier' && this.codeOf(item.imported) === name),
    )
  }

  replace(start: number, end: number, code: string): void {
    this.text = this.text.slice(0, start) + code.replace(/\r?\n/g, this.#newline) + this.text.slice(end)
  }

  /** Puts lines after the imports, or else after directives such as 'use client'. */
  addAfterImports(lines: string): void {
    const {body, directives} = this.program
    const last = body.findLast(({type}) => type === 'ImportDeclaration') ?? directives.at(-1)
    const start = this.text.startsWith('\ufeff') ? 1 : 0
    if (!last?.end) {
      this.replace(start, start, `${lines}\n\n`)
      return
    }
    // A comment at the end of that line stays with it.
    const end = last.end + (/^[ \t]*\/\/[^\r\n]*/.exec(this.text.slice(last.end))?.[0].length ?? 0)
    this.replace(end, end, `\n${lines}`)
  }

  addImports(names: string[], from: string): void {
    const missing = names.filter((name) => !this.imports(name, from))
    if (!missing.length) return
    const present = this.program.body.findLast(
      (node) => node.type === 'ImportDeclaration' && node.source.value === from && node.importKind !== 'type',
    )
    const last = present?.type === 'ImportDeclaration' ? present.specifiers.at(-1) : undefined
    if (last?.type === 'ImportSpecifier' && last.end) this.replace(last.end, last.end, `, ${missing.join(', ')}`)
    else this.addAfterImports(`import {${missing.join(', ')}} from '${from}'`)
  }

  /** Adds a last item to an object or a list. Either of `code` and `comment` may be empty. */
  append(container: Container, code: string, comment = ''): void {
    const [start, end] = [container.start ?? 0, (container.end ?? 0) - 1]
    const last = (container.type === 'ObjectExpression' ? container.properties : container.elements).at(-1)
    const inside = this.text.slice(start + 1, end)
    const lineStart = this.text.lastIndexOf('\n', start) + 1
    const indent = /^[ \t]*/.exec(this.text.slice(lineStart))?.[0] ?? ''
    // A short list of names stays on its line.
    if (!comment && container.type === 'ArrayExpression' && !inside.includes('\n') && /^('|\.\.\.)/.test(code)) {
      this.replace(last?.end ?? end, last?.end ?? end, last ? `, ${code}` : code)
      return
    }
    const line = [code && `${code},`, comment && `// ${comment}`].filter(Boolean).join(' ')
    const position = start + 1 + inside.trimEnd().length
    this.replace(position, end, `\n${line.replace(/^/gm, `${indent}  `)}\n${indent}`)
    if (last?.end && !container.extra?.trailingComma) this.replace(last.end, last.end, ',')
    // What stood on one line with the bracket gets a line of its own.
    if (last && !inside.includes('\n')) this.replace(start + 1, start + 1 + inside.search(/\S/), `\n${indent}  `)
  }

  /** The object or list at a path of keys below `root`. Missing keys are added, the last with the value `empty`. */
  containerAt(root: () => ObjectExpression, path: string[], empty: '{}' | '[]'): Container {
    const name = path.at(-1)
    if (name === undefined) return root()
    const holder = this.containerAt(root, path.slice(0, -1), '{}')
    const property = holder.type === 'ObjectExpression' ? propertyOf(holder, name) : undefined
    if (!property) {
      this.append(holder, `${keyCode(name)}: ${empty}`)
      return this.containerAt(root, path, empty)
    }
    const value = this.unwrap(property.value)
    if (empty === '{}' ? value?.type === 'ObjectExpression' : value?.type === 'ArrayExpression')
      return value as Container
    throw new UnsafeEdit(`\`${path.join('.')}\` is not written out in this file`)
  }

  /** Sets the value at a path of keys below `root`. */
  set(root: () => ObjectExpression, path: string[], code: string, comment = ''): void {
    const name = path.at(-1) ?? ''
    const holder = this.containerAt(root, path.slice(0, -1), '{}') as ObjectExpression
    const property = propertyOf(holder, name)
    if (property) this.replace(property.start ?? 0, property.end ?? 0, `${keyCode(name)}: ${code}`)
    else this.append(holder, `${keyCode(name)}: ${code}`, comment)
  }
}
