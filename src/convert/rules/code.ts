import {withoutEmpty} from '../../lib/values.ts'
import {span, type TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import type {HtmlElement, HtmlNode} from '../dom.ts'
import {attribute, childNodes, classTest, find, findAll, isElement, named, styleOf, TEXT_NODE, textOf} from '../dom.ts'
import {type Flow, standAlone, toBlocks} from '../flow.ts'

/** Highlighters that lay code out in a table, beside its line numbers. */
const isHighlighter = classTest(
  'syntaxhighlighter|crayon-syntax|urvanov-syntax-highlighter-syntax|highlighttable|lntable|rouge-table|wp_syntax|js-file-line-container',
)
const isDecoration = classTest(
  'gutter|rouge-gutter|linenos?|lnt?|line_numbers|line-numbers-rows|line-?number|blob-num|hljs-ln-numbers|toolbar|' +
    '(?:crayon|urvanov-syntax-highlighter)-(?:nums|toolbar|info|plain-wrap)|shcb-language|copy-button|theCode',
)
const isCodeBlockPro = classTest('wp-block-kevinbatdorf-code-block-pro')
const isGutter = classTest('gutter')
const isLineOrHolder = named('div', 'tr', 'td', 'tbody', 'table', 'li', 'ol', 'pre')
const isVerse = classTest('wp-block-verse')
const LANGUAGE =
  /(?:^|\s)(?:language-|lang[-:]|brush:\s*|highlight-source-|sourceCode |highlight (?=\w+$)|syntaxhighlighter +(?:nogutter +)?)([\w+#-]+)/
const LANGUAGE_ATTRIBUTES = ['data-language', 'data-lang', 'data-enlighter-language', 'lang']
const NO_LANGUAGE = new Set(['none', 'default', 'generic', 'undefined'])

function languageOf(element: HtmlElement): string {
  const parent = element.parentElement
  const own: (HtmlElement | null | undefined)[] = [findAll(element, named('code')).at(-1), element]
  for (const holder of [...own, parent, parent?.parentElement]) {
    // Further out, `lang` is the language of the prose.
    const stated = own.includes(holder) ? LANGUAGE_ATTRIBUTES.map((name) => attribute(holder, name)) : []
    const language = (LANGUAGE.exec(attribute(holder, 'class'))?.[1] ?? stated.find(Boolean))?.toLowerCase()
    if (language && !NO_LANGUAGE.has(language)) return language
  }
  return ''
}

function codeText(node: HtmlNode): string {
  if (!isElement(node)) return node.nodeType === TEXT_NODE ? (node.nodeValue ?? '') : ''
  if (node.localName === 'br') return '\n'
  if (isDecoration(node) || ['button', 'style', 'script', 'svg'].includes(node.localName)) return ''
  // Indentation between a highlighter's rows and line elements is not part of the code.
  const nodes = childNodes(node)
  const holdsLines = nodes.filter(isElement).some(isLineOrHolder)
  const text = nodes
    .filter((child) => !holdsLines || isElement(child) || child.nodeValue?.trim())
    .map(codeText)
    .join('')
  const isLine = /^(div|p|tr|li)$/.test(node.localName) && (text !== '' || !holdsLines)
  const hasNextCell =
    /^t[dh]$/.test(node.localName) && !text.endsWith('\n') && textOf(node.nextElementSibling ?? undefined)
  if (hasNextCell && text) return `${text}\t`
  return isLine && !text.endsWith('\n') ? `${text}\n` : text
}

export function codeObject(text: string, language: string, filename = ''): TypedObject {
  return withoutEmpty({_type: 'code', code: text.replace(/^(?:[ \t]*\r?\n)+/, '').trimEnd(), language, filename})
}

/** Verse is text whose line breaks and indentation count. */
function verse(element: HtmlElement, context: Context): Flow {
  for (const node of [element, ...findAll(element, () => true)].flatMap(childNodes)) {
    if (node.nodeType !== TEXT_NODE) continue
    const lines = (node.nodeValue ?? '')
      .replace(/^ {2,}| (?= )|(?<=\n) /gm, (spaces) => '\u00a0'.repeat(spaces.length))
      .split('\n')
    for (const [index, line] of lines.entries()) {
      if (index) node.before(element.ownerDocument.createElement('br'))
      node.before(line)
    }
    node.remove()
  }
  return standAlone(toBlocks(context.flow(element)))
}

/** Code is plain text, so the links and images inside it follow the block. */
function linksAndImages(element: HtmlElement, code: string, context: Context): TypedObject[] {
  const isOutgoing = (link: HtmlElement): boolean =>
    /^[^#]/.test(attribute(link, 'href')) && textOf(link) !== '' && !code.includes(attribute(link, 'href'))
  const found = findAll(element, (inner) => inner.localName === 'img' || (inner.localName === 'a' && isOutgoing(inner)))
  if (!found.length) return []
  context.warn({
    code: 'links-in-code',
    message: 'A code block cannot hold links or images, so they follow it.',
    advice: 'Check the result in the Studio.',
  })
  // The link's words stay in the code, so here its URL is its text.
  for (const link of found.filter(named('a'))) link.textContent = context.resolve(attribute(link, 'href'))
  return toBlocks(found.flatMap((inner) => [...context.flow([inner]), span('\n')]))
}

/** Hexo's table of line numbers and code, and what is pasted from an editor. */
function isLaidOutAsCode(element: HtmlElement, name: string): boolean {
  if (name === 'table') {
    const first = find(element, named('td'))
    return first !== undefined && isGutter(first) && find(first, named('pre')) !== undefined
  }
  if (name !== 'div' || styleOf(element, 'white-space') !== 'pre') return false
  return /mono|consolas|courier|menlo/i.test(styleOf(element, 'font-family'))
}

export const codeRule: ElementRule = ({element, name, hasClass}, context) => {
  const isPre = name === 'pre' || name === 'xmp'
  // Code Block Pro has, beside the code, a drawing of a window, and a second copy for the clipboard.
  if (hasClass && isCodeBlockPro(element)) return context.flow(findAll(element, named('pre')).slice(-1))
  if (!isPre && !(hasClass && isHighlighter(element)) && !isLaidOutAsCode(element, name)) return undefined
  if (hasClass && isVerse(element)) return verse(element, context)
  const text = isPre ? childNodes(element).map(codeText).join('') : codeText(element).replaceAll('\u00a0', ' ')
  const filename =
    attribute(element, 'data-filename') ||
    attribute(element.firstElementChild, 'data-filename') ||
    attribute(element, 'data-enlighter-title')
  const code = text.trim() ? [codeObject(text, languageOf(element), filename)] : []
  return standAlone([...code, ...(isPre ? linksAndImages(element, text, context) : [])])
}
