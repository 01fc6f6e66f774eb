import type MarkdownIt from 'markdown-it'
import {element, escapeHtml} from '../../lib/markup.ts'
import {calloutTags, isCallout} from './boxes.ts'
import {formulaMarkup} from './formulas.ts'

/** `title="a.js"`, `{filename=a.js}`, `[a.js]` and `js:a.js`. */
const FILE_NAMES = [
  /\b(?:title|filename|file)[=:](?:"([^"]+)"|'([^']+)'|([^\s,}]+))/,
  /(?:^|[\s}\w])\[(?![\d,\s-]+\])([^\]]+)\]/,
  /^[\w+#-]+(?:\{[^}]*\})?:([^\s{:]*[./][^\s{]*)/,
]

export function fences(parser: MarkdownIt): void {
  parser.renderer.rules.fence = (tokens, index, _, environment) => {
    const {info: escaped = '', content = ''} = tokens[index] ?? {}
    const info = parser.utils.unescapeAll(escaped).trim()
    if (/^(math|\{math\})$/.test(info)) return formulaMarkup(content, true)
    // MyST and a plugin of Obsidian write an admonition as a fence.
    const [, braced, prefixed, title = ''] = /^(?:\{([\w-]+)\}|ad-(\w+))\s*(.*)/.exec(info) ?? []
    const kind = prefixed ?? (braced && isCallout(braced) ? braced : undefined)
    if (kind) {
      const [opening, closing] = calloutTags(kind, escapeHtml(title))
      return opening + parser.render(content, {references: environment.references}) + closing
    }
    const language = /^(?:\{ *\.?)?([\w+#-]+)(?![\w+#-]*=)/.exec(info)?.[1]
    const filename = FILE_NAMES.map((pattern) => pattern.exec(info)?.slice(1).find(Boolean)).find(Boolean)
    const properties = {class: language && `language-${language}`, 'data-filename': filename}
    return `<pre>${element('code', properties, escapeHtml(content))}</pre>\n`
  }
}
