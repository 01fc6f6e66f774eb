import jsep from 'jsep'
import {lookUp} from '../../../../lib/values.ts'

// An export holds a cell's formula, and not its result. These are the operators and functions that most tables use.

const MAX_RANGE = 10_000
const MAX_DEPTH = 200

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0)

const FUNCTIONS: Record<string, (numbers: number[]) => number> = {
  SUM: sum,
  AVERAGE: (numbers) => sum(numbers) / numbers.length,
  MEAN: (numbers) => sum(numbers) / numbers.length,
  PRODUCT: (numbers) => numbers.reduce((total, number) => total * number, 1),
  COUNT: ({length}) => length,
  MIN: (numbers) => Math.min(...numbers),
  MAX: (numbers) => Math.max(...numbers),
  ABS: ([number = Number.NaN]) => Math.abs(number),
  ROUND: ([number = Number.NaN, digits = 0]) =>
    (Math.sign(number) * Math.round(Math.abs(number) * 10 ** digits)) / 10 ** digits,
}

const OPERATORS: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
}

function placeOf(reference: string): {x: number; y: number} {
  const [, letters = '', digits] = /^([A-Z]+)(\d+)$/.exec(reference) ?? []
  const column = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0)
  return {x: column - 1, y: Number(digits) - 1}
}

export const isFormula = (text: string): boolean => /^=./.test(text)

/** The cells with each formula replaced by its result. A formula that cannot be worked out stays. */
export function withResults(cells: string[][]): string[][] {
  const results = new Map<string, number>()

  /** Undefined for a cell that is empty or holds words. */
  function numberAt(x: number, y: number, depth: number): number | undefined {
    const text = cells[y]?.[x]?.trim() ?? ''
    if (!isFormula(text)) return text && Number.isFinite(Number(text)) ? Number(text) : undefined
    const key = `${x} ${y}`
    if (!results.has(key) && depth < MAX_DEPTH) {
      // A circular reference finds this NaN, and so ends.
      results.set(key, Number.NaN)
      results.set(key, calculate(text, depth + 1))
    }
    return results.get(key) ?? Number.NaN
  }

  function numbersIn(range: string, depth: number): number[] {
    const [from, to = from] = range.split('_').map(placeOf)
    if (!from || !to) return [Number.NaN]
    const [left, top] = [Math.min(from.x, to.x), Math.min(from.y, to.y)]
    const [width, height] = [Math.abs(to.x - from.x) + 1, Math.abs(to.y - from.y) + 1]
    if (!(width * height <= MAX_RANGE) || !Number.isSafeInteger(left + top)) return [Number.NaN]
    const numbers: number[] = []
    for (let down = 0; down < height; down++)
      for (let across = 0; across < width; across++)
        numbers.push(...[numberAt(left + across, top + down, depth) ?? []].flat())
    return numbers
  }

  function evaluate(expression: jsep.Expression, depth: number): number {
    const node = expression as jsep.CoreExpression
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'number' ? node.value : Number.NaN
      case 'Identifier': {
        const {x, y} = placeOf(node.name)
        return numberAt(x, y, depth) ?? (cells[y]?.[x] === '' ? 0 : Number.NaN)
      }
      case 'UnaryExpression':
        return lookUp(OPERATORS, node.operator)?.(0, evaluate(node.argument, depth)) ?? Number.NaN
      case 'BinaryExpression':
        return lookUp(OPERATORS, node.operator)?.(evaluate(node.left, depth), evaluate(node.right, depth)) ?? Number.NaN
      case 'CallExpression': {
        const numbers = node.arguments.flatMap((argument) =>
          argument.type === 'Identifier' ? numbersIn(String(argument.name), depth) : evaluate(argument, depth),
        )
        return numbers.some(Number.isNaN)
          ? Number.NaN
          : (lookUp(FUNCTIONS, String(node.callee.name))?.(numbers) ?? Number.NaN)
      }
      default:
        return Number.NaN
    }
  }

  function calculate(formula: string, depth: number): number {
    // The parser knows no ranges, so `A1:B2` becomes the name `A1_B2`.
    const source = formula.slice(1).toUpperCase().replaceAll('$', '').replaceAll(':', '_')
    try {
      return evaluate(jsep(source), depth)
    } catch {
      return Number.NaN
    }
  }

  return cells.map((row, y) =>
    row.map((text, x) => {
      const result = isFormula(text) ? numberAt(x, y, 0) : undefined
      // PHP prints fourteen digits.
      return Number.isFinite(result) ? String(Number(result?.toPrecision(14))) : text
    }),
  )
}
