import {Problem} from '../lib/errors.ts'

const MAX_BODY_LENGTH = 10_000_000
export const MAX_NESTING = 400
const MAX_ATTRIBUTES = 5000
const CROWDED_TAG = new RegExp(
  String.raw`<[a-z][^\s<>]*(?:\s+[^\s<>="']+(?:=(?:"[^"]*"|'[^']*'|[^\s<>"']*))?){${MAX_ATTRIBUTES}}`,
  'i',
)

export function checkLength(length: number): void {
  if (length <= MAX_BODY_LENGTH) return
  throw new Problem(
    `The body is over the size limit of ${MAX_BODY_LENGTH.toLocaleString('en')} characters.`,
    'Split it, or move its embedded images into files.',
  )
}

/** The HTML parser compares each attribute of a tag with all before it. */
export function checkAttributes(markup: string): void {
  if (markup.length < 2 * MAX_ATTRIBUTES || !CROWDED_TAG.test(markup)) return
  throw new Problem(
    `The body has a tag with over ${MAX_ATTRIBUTES.toLocaleString('en')} attributes.`,
    'Close that tag at the source, or write its "<" as "&lt;".',
  )
}

export function checkNesting(depth: number): void {
  if (depth <= MAX_NESTING) return
  throw new Problem(
    `The body is over the nesting limit of ${MAX_NESTING} levels.`,
    'Close its unclosed tags at the source.',
  )
}
