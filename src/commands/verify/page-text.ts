import {Parser} from 'htmlparser2'

/** What a visitor, or a search engine, gets of a page without running its scripts. */
export interface PageText {
  /** `text` and `headings` have been through `lettersOf`. */
  text: string
  headings: string[]
  noIndex: boolean
}

const NOT_SHOWN = /^(script|style|template)$/

/** Only letters and digits are compared, since a front end may change spaces, quotes and case. */
export const lettersOf = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .replace(/[^\p{L}\p{N}]+/gu, '')

export const saysNoIndex = (directives: string): boolean =>
  /(^|[\s,:])(noindex|none)\s*(,|$|\s)/i.test(directives.replace(/max-image-preview\s*:\s*none/gi, ''))

export function readPageText(html: string): PageText {
  let text = ''
  let noIndex = false
  let hidden = 0
  let headingStart = 0
  const headings: string[] = []
  new Parser({
    onopentag(name, {name: robot = '', content = ''}) {
      if (NOT_SHOWN.test(name)) hidden++
      if (name === 'h1' || name === 'title') headingStart = text.length
      noIndex ||= name === 'meta' && /^(robots|googlebot)$/i.test(robot) && saysNoIndex(content)
    },
    ontext(part) {
      if (!hidden) text += part
    },
    onclosetag(name) {
      if (NOT_SHOWN.test(name)) hidden--
      if (name === 'h1' || name === 'title') headings.push(lettersOf(text.slice(headingStart)))
    },
  }).end(html)
  return {text: lettersOf(text), headings, noIndex}
}
