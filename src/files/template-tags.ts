import {element, escapeHtml} from '../common/markup.ts'
import {shorten} from '../common/text.ts'
import type {Warning} from '../common/warning.ts'
import type {Rule} from '../convert/types.ts'

const TOKEN = new RegExp(
  [
    /^ {0,3}(?<fence>`{3,}|~{3,}).*\n[\s\S]*?(?:\n {0,3}\k<fence>|$(?![\s\S]))|`[^`\n]+`|<(?<tag>pre|code)\b[\s\S]*?<\/\k<tag>>/,
    /\{%-?\s*raw\s*-?%\}(?<raw>[\s\S]*?)\{%-?\s*endraw\s*-?%\}/,
    /\{%-?\s*comment\s*-?%\}(?<comment>[\s\S]*?)\{%-?\s*endcomment\s*-?%\}/,
    /(?:\{%-?|\{\{[<%])\s*highlight\s+"?(?<language>[\w+#-]+)[^\n}]*\}\}?(?<code>[\s\S]*?)(?:\{%-?\s*endhighlight\s*-?%\}|\{\{[<%]\s*\/\s*highlight\s*[>%]\}\})/,
    // Kramdown's and Hugo's ids and classes, and Kramdown's place for a table of contents.
    /(?<styling>(?:^[*-] .*\n)?\{:toc\}|\{: ?(?:[.#]|\w+=)[^{}\n]*\}|\{#(?<=^#{1,6} .{0,300})[\w-]+(?: [^{}\n]*)?\}$)/,
    /\{\{[<%]?-?(?<output>[^{}]*?)-?[>%]?\}\}|\{%-?(?<statement>[^{}]*?)-?%\}/,
  ]
    .map(({source}) => source)
    .join('|'),
  'gm',
)

const withoutRaw = (code: string): string => code.replace(/\{%-?\s*(end)?raw\s*-?%\}/g, '')

/** The HTML or the path that a tag of Hugo's or Jekyll's stands for. */
function expand(words: string): string | undefined {
  const [name = '', ...values] = [...words.matchAll(/(?:[\w-]+=)?(?:"([^"]*)"|'([^']*)'|(\S+))/g)].map(
    ([, double, single, bare]) => double ?? single ?? bare ?? '',
  )
  const named = (key: string): string | undefined => new RegExp(`\\b${key}="([^"]*)"`).exec(words)?.[1]
  const frame = (address: string): string =>
    `\n\n${element('iframe', {src: address + (named('id') ?? values[0])}, '')}\n\n`
  if (/^site\.(baseurl|url)$/.test(words)) return ''
  if (/^["'][^"']*["']\s*\|\s*(relative_url|absolute_url|url|prepend: site\.\w+)$/.test(words)) return name
  if (/^(ref|relref|link|post_url)$/.test(name) && values.length === 1)
    return encodeURI(name === 'link' || name === 'post_url' ? `/${values[0]}`.replace('//', '/') : (values[0] ?? ''))
  if (name === 'youtube') return frame('https://www.youtube.com/watch?v=')
  if (name === 'vimeo') return frame('https://vimeo.com/')
  if (name !== 'figure' || !named('src')) return undefined
  const image = element('img', {src: named('src'), alt: named('alt')})
  const caption = [named('title'), named('caption'), named('attr')].filter(Boolean).join(' ')
  return `\n\n<figure>${named('link') ? element('a', {href: named('link')}, image) : image}${caption && element('figcaption', {}, escapeHtml(caption))}</figure>\n\n`
}

/** Converts the template tags that have a plain meaning. Others are kept as they are written, and reported. */
export function expandTemplateTags(text: string, warnings: Warning[]): string {
  if (!/\{[{%:#]/.test(text)) return text
  return text.replace(TOKEN, (match: string, ...rest: unknown[]) => {
    const {raw, comment, language, code, styling, output, statement} = rest.at(-1) as Record<string, string | undefined>
    if (raw !== undefined) return raw
    if (styling) return ''
    if (code !== undefined)
      return `\n\n${element('pre', {'data-language': language}, escapeHtml(withoutRaw(code)).replaceAll('\n', '&#10;'))}\n\n`
    const words = comment === undefined ? (output ?? statement)?.trim() : 'comment'
    if (words === undefined) return withoutRaw(match)
    const expanded = expand(words)
    if (expanded !== undefined) return expanded

    const name = /[\w.-]+/.exec(words.replace(/^end/, ''))?.[0] ?? ''
    // The site never showed a comment, so it must not become public now.
    const outcome = comment === undefined ? 'is kept as it is written' : 'is left out, as the site left it out'
    warnings.push({
      code: 'template-tag',
      name,
      message: `The template tag "${name}" cannot be converted, and ${outcome}.`,
      advice: 'Replace it in the files, or in the Studio.',
      detail: shorten(match),
    })
    if (comment !== undefined) return ''
    const position = rest.at(-3) as number
    const standsAlone =
      /(^|\n)$/.test(text.slice(Math.max(0, position - 1), position)) &&
      /^[ \t]*(\n|$)/.test(text.slice(position + match.length, position + match.length + 20))
    const literal = match.replace(/[^\p{L}\p{N} ]/gu, (character) => `&#${character.codePointAt(0)};`)
    return standsAlone ? `\n<div data-template-tag="${literal}"></div>\n` : literal
  })
}

/** A tag on a line of its own becomes an `html` block. */
export const templateTagRule: Rule = {
  deserialize(node, _, block) {
    const html = node.nodeName === 'DIV' && (node as Element).getAttribute('data-template-tag')
    return html ? block({_type: 'html', html}) : undefined
  },
}
