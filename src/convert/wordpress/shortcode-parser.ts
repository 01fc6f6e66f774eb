import {attrs} from '@wordpress/shortcode'
import {decode} from 'html-entities'
import {addTo} from '../../lib/values.ts'

export interface Shortcode {
  name: string
  attributes: Record<string, string>
  /** What lies between the tags. Undefined without a closing tag. */
  content?: string
  /** The opening tag as written. */
  opening: string
  /** The text that it stands in, from `start` to `end`. */
  text: string
  start: number
  end: number
  /** Inside `<pre>` or `<code>`, where brackets are the author's example. */
  isInCode: boolean
  /** A closing tag that nothing opened. */
  isStray: boolean
}

// No part runs past the next few brackets, so the scan is linear, which WordPress's own expression is not.
const TEXT = String.raw`[^[\]]*`
const QUOTED_BRACKET = String.raw`\[(?<==(?:"[^"]{0,200}|'[^']{0,200}))(?:[^[\]"']{0,200}\](?=[^[\]"']{0,200}["'][\s\]]))?`
const ATTRIBUTES = String.raw`(?:\s|=(?=https?:))${TEXT}(?:${QUOTED_BRACKET}${TEXT}){0,3}`
const TOKEN = new RegExp(String.raw`<(\/?)([a-z][\w-]*)[^<>]*>|\[(\/?)([a-z][\w-]*#*)(${ATTRIBUTES}|\/)?\]`, 'gi')
const CODE_TAGS = new Set(['pre', 'code', 'kbd', 'samp', 'tt', 'script', 'style', 'textarea'])

/** `[[name]]` is WordPress's way to show a shortcode. */
export const isEscaped = ({text, start, end}: Shortcode): boolean => text[start - 1] === '[' && text[end] === ']'

function parseAttributes(text: string): Record<string, string> {
  // Rendered content has had its quotes curled and its line breaks turned into tags.
  const straight = text
    .replace(/<br ?\/?>|<\/?p>/g, ' ')
    .replace(/&#(?:8220|8221|8243);/g, '"')
    .replace(/=[“”″]([^“”″]*)[“”″]/g, '="$1"')
    .replace(/^=|\/$/g, '')
  const {named, numeric} = attrs(straight)
  attrs.clear() // The cache of `attrs` has no bound.
  const entries = [...Object.entries(named), ...numeric.entries()]
  return Object.fromEntries(entries.map(([name, value]) => [name, decode(value ?? '')]))
}

/** Everything in `text` that has the form of a shortcode, in order, nested ones included. */
export function parseShortcodes(text: string, holdsRawText: (name: string) => boolean): Shortcode[] {
  const found: Shortcode[] = []
  const open = new Map<string, Shortcode[]>()
  const neverClosed = new Set<string>()
  const scanner = new RegExp(TOKEN)
  let codeDepth = 0

  for (let match = scanner.exec(text); match; match = scanner.exec(text)) {
    const [opening, tagSlash, tag, slash, name, attributes = ''] = match
    if (!name) {
      if (CODE_TAGS.has(tag?.toLowerCase() ?? '')) codeDepth = Math.max(0, codeDepth + (tagSlash ? -1 : 1))
      continue
    }
    const opener = slash ? open.get(name)?.pop() : undefined
    if (opener) {
      opener.content = text.slice(opener.end, match.index)
      opener.end = scanner.lastIndex
      continue
    }
    const isInCode = codeDepth > 0
    let parsed: Shortcode['attributes'] | undefined
    const shortcode = {
      name,
      // A nested shortcode is found again at each level, and read only at its own.
      get attributes() {
        parsed ??= parseAttributes(attributes)
        return parsed
      },
      opening,
      text,
      start: match.index,
      end: scanner.lastIndex,
      isInCode,
      isStray: Boolean(slash),
    }
    found.push(shortcode)
    if (slash || attributes.endsWith('/') || isEscaped(shortcode)) continue
    addTo(open, name, shortcode)
    if (!isInCode && holdsRawText(name) && !neverClosed.has(name)) {
      const closing = text.indexOf(`[/${name}]`, scanner.lastIndex)
      if (closing < 0) neverClosed.add(name)
      else scanner.lastIndex = closing
    }
  }
  return found
}
