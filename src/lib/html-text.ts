import {Parser} from 'htmlparser2'

const BREAKS = /^(p|div|br|li|h[1-6]|tr|blockquote|figcaption)$/
const HIDDEN = /^(script|style)$/

/** The text of a piece of HTML, entities decoded once, with a line for each paragraph. */
export function htmlToLines(html: string): string {
  if (!/[<&]/.test(html)) return html.replace(/\r\n?/g, '\n').trim()
  const parts: string[] = []
  let hidden = 0
  const atTag = (name: string, step: number): void => {
    if (BREAKS.test(name) && !parts.at(-1)?.endsWith('\n')) parts.push('\n')
    if (HIDDEN.test(name)) hidden += step
  }
  new Parser({
    ontext: (part) => {
      if (!hidden && part) parts.push(part)
    },
    onopentag: (name) => atTag(name, 1),
    onclosetag: (name) => atTag(name, -1),
  }).end(html)
  return parts.join('').replace(/\r\n?/g, '\n').trim()
}

/** The text of a piece of HTML on one line, for titles and names. */
export function htmlToText(html: string): string {
  return htmlToLines(html).replace(/[ \t\n]+/g, ' ')
}
