import {decode} from 'html-entities'
import type {Context} from '../context.ts'
import {isEmbeddable} from '../embed-url.ts'
import {formula} from '../rules/formulas.ts'
import {recording, wrap} from './markup.ts'
import {addParagraphs} from './paragraphs.ts'
import {expandShortcodes} from './shortcodes.ts'

const URL_ON_ITS_OWN =
  /<(pre|code|script|textarea)\b[\s\S]*?(?:<\/\1>|$(?![\s\S]))|(?:^[ \t]*|(?<=<p>))(https?:\/\/[^\s<>"[\]]+)(?:[ \t]*$|(?=<\/p>))/gim

function embedBareUrls(text: string): string {
  return text.replace(URL_ON_ITS_OWN, (match, _, url?: string) => {
    const html = url && recording(decode(url))
    return html && (isEmbeddable(url) || /^<(audio|video)/.test(html)) ? wrap('div', html) : match
  })
}

const CODE =
  /<pre\b([^<>]*)>([\s\S]*?)(?:<\/pre>|$(?![\s\S]))|^[ \t]*<code\b[^<>]*>([\s\S]*?)(?:<\/code>(?:([ \t]*)$|)|$(?![\s\S]))/gim

/** WP-Syntax stores code unescaped in `<pre lang>`, and authors set several lines apart with a bare `<code>`. */
function markCode(text: string): string {
  return text.replace(CODE, (match, attributes?: string, code = '', bare?: string, lineEnd?: string) => {
    if (bare !== undefined)
      return bare.trim().includes('\n') && lineEnd !== undefined ? wrap('pre', match.trim()) : match
    const isRaw =
      /\slang=/.test(attributes ?? '') && match.endsWith('</pre>') && !/^\s*<code|<span (class|style)=/.test(code)
    return isRaw ? `<pre${attributes}>${code.replaceAll('<', '&lt;')}</pre>` : match
  })
}

/** Jetpack's and WordPress.com's `$latex …$`, whose options follow an ampersand. */
function markFormulas(text: string, context: Context): string {
  if (!text.includes('$latex')) return text
  return text.replace(/<(pre|code)\b[\s\S]*?(?:<\/\1>|$)|\$latex[ =]([^$]+)\$/g, (match, _, source?: string) =>
    source ? context.slot(() => formula(decode(source).replace(/(&(s|bg|fg)=\w+)+\s*$/, ''), false)) : match,
  )
}

/** What WordPress does to classic content before it runs the shortcodes. */
export function classicToHtml(text: string, context: Context): string {
  const withoutBreaks = text.replace(/<!--\s*(?:more\b[^<>]*|nextpage|noteaser)\s*-->/g, (comment) =>
    comment.includes('nextpage') ? '\n\n' : '',
  )
  return addParagraphs(embedBareUrls(markCode(expandShortcodes(withoutBreaks, 'raw', context))))
}

/** Expands the formulas and shortcodes that remain in the HTML of stored content. */
export function finishStored(html: string, context: Context): string {
  return expandShortcodes(markFormulas(html, context), 'stored', context)
}
