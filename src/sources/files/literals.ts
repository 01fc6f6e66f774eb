import type {Node, Program} from 'estree'
import {asFields, asText, type Fields, isObject, lookUp} from '../../lib/values.ts'

// Reads the values that JavaScript writes out. Nothing is ever run.

/** An import of an image, or of another file that is no code. */
const NOT_CODE = /\.(?![cm]?[jt]sx?$|json$|astro$|vue$)\w{2,4}$/

/** The text of JSX that is given as a value. */
function textOfJsx(node: unknown, names: Fields): string {
  const {type, value, children, expression} = asFields(node)
  if (type === 'JSXText') return asText(value).replace(/\s+/g, ' ')
  if (type === 'JSXExpressionContainer') return asText(literalOf(expression as Node, names))
  return Array.isArray(children) ? children.map((child) => textOfJsx(child, names)).join('') : ''
}

function propertyName(key: Node, isComputed: boolean, names: Fields): string {
  return key.type === 'Identifier' && !isComputed ? key.name : asText(literalOf(key, names))
}

/** The value of an expression, or undefined if it would have to be run. An imported file stands for its path. */
export function literalOf(node: Node | null | undefined, names: Fields): unknown {
  switch (node?.type) {
    case 'Literal':
      return 'regex' in node || 'bigint' in node ? undefined : node.value
    case 'Identifier':
      return lookUp(names, node.name)
    case 'ExpressionStatement':
      return literalOf(node.expression, names)
    case 'TemplateLiteral':
      return node.expressions.length ? undefined : node.quasis[0]?.value.cooked
    case 'UnaryExpression':
      return node.operator === '-' && node.argument.type === 'Literal' ? -Number(node.argument.value) : undefined
    case 'ArrayExpression':
      return node.elements.map((item) => literalOf(item, names)).filter((item) => item !== undefined)
    case 'ObjectExpression': {
      const properties = node.properties.filter((property) => property.type === 'Property')
      return Object.fromEntries(
        properties.map(({key, computed, value}) => [propertyName(key, computed, names), literalOf(value, names)]),
      )
    }
    case 'MemberExpression': {
      const holder = literalOf(node.object, names)
      const key = propertyName(node.property, node.computed, names)
      if (isObject(holder)) return lookUp(holder, key)
      return typeof holder === 'string' && (key === 'src' || key === 'default') ? holder : undefined
    }
    // `require('./a.png')`, `withBase('/a.png')` and `new Date('2024-03-04')`.
    case 'CallExpression':
    case 'NewExpression': {
      const argument = node.arguments.length === 1 ? asText(literalOf(node.arguments[0], names)) : ''
      return /^[./@~]|\/.*\.\w+$|^\d{4}-\d/.test(argument) ? argument : undefined
    }
    default:
      return /^JSX(Element|Fragment)$/.test(node?.type ?? '') ? textOfJsx(node, names).trim() : undefined
  }
}

/** Adds what a program imports and declares to `names`. A name whose value is not written out gets undefined. */
export function declareNames(program: Program, names: Fields): void {
  const declare = (name: string, value: unknown): unknown =>
    Object.defineProperty(names, name, {value, enumerable: true, configurable: true})
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration' && NOT_CODE.test(asText(statement.source.value)))
      for (const {local} of statement.specifiers) declare(local.name, statement.source.value)
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    for (const {id, init} of declaration?.type === 'VariableDeclaration' ? declaration.declarations : [])
      if (id.type === 'Identifier') declare(id.name, literalOf(init, names))
  }
}
