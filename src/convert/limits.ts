import {defaultTreeAdapter, parse} from 'parse5'
import {Problem} from '../common/errors.ts'

const MAX_BODY_LENGTH = 10_000_000
export const MAX_NESTING = 400

export function checkLength(length: number): void {
  if (length <= MAX_BODY_LENGTH) return
  throw new Problem(
    `The body is over the size limit of ${MAX_BODY_LENGTH.toLocaleString('en')} characters.`,
    'Split it, or move its embedded pictures into files.',
  )
}

export function checkNesting(depth: number): void {
  if (depth <= MAX_NESTING) return
  throw new Problem(
    `The body is over the nesting limit of ${MAX_NESTING} levels.`,
    'Close its unclosed tags at the source.',
  )
}

/** Building a very deep DOM takes minutes, so a light parse that stops at the limit goes first. */
export function checkMarkupNesting(html: string): void {
  if ((html.match(/<[a-z]/gi)?.length ?? 0) <= MAX_NESTING) return
  let depth = -2 // html and body
  parse(html, {
    scriptingEnabled: false,
    treeAdapter: {...defaultTreeAdapter, onItemPush: () => checkNesting(++depth), onItemPop: () => void depth--},
  })
}
