import type {Tags} from '../../../convert/markdown/boxes.ts'
import {element} from '../../../lib/markup.ts'
import {shorten} from '../../../lib/text.ts'
import {addTo, asFields, asText, type Fields} from '../../../lib/values.ts'
import {type Component, componentTags, knownComponent, type Setup} from './components.ts'
import {indentedCodeTest, literal, replaceTokens, type Syntax} from './tokens.ts'

const TEMPLATE_TAGS: Syntax[] = [
  {pattern: /\{%-?\s*raw\s*-?%\}(?<raw>[\s\S]*?)/, closer: /\{%-?\s*endraw\s*-?%\}/},
  {pattern: /\{%-?\s*comment\s*-?%\}(?<comment>[\s\S]*?)/, closer: /\{%-?\s*endcomment\s*-?%\}/},
  {
    pattern:
      /(?:\{%-?|\{\{[<%])\s*(?:highlight\s+"?|codeblock(?:[^\n}]{0,200}?lang:)?)(?<language>[\w+#-]{0,50})[^\n}]{0,500}\}\}?(?<listing>[\s\S]*?)/,
    closer: /\{%-?\s*end(?:highlight|codeblock)\s*-?%\}|\{\{[<%]\s*\/\s*highlight\s*[>%]\}\}/,
  },
  // Kramdown's place for a table of contents.
  {pattern: /(?<contents>^(?:[*-]|1\.) .*\n\{:toc\})/},
  {pattern: /(?<escaped>\{\{[<%]\/\*[^{}]*\*\/[>%]\}\})/},
  {pattern: /\{\{[<%]-?(?<shortcode>[^{}]*?)-?[>%]\}\}|\{\{-?(?<output>[^{}]*?)-?\}\}/},
  {pattern: /\{%-?(?<statement>[^{}]*?)-?%\}/},
]
/** VitePress and others take components in Markdown. */
const COMPONENT: Syntax = {pattern: /(?<!\\)<(?<component>\/?[A-Z][a-z]\w*(?:\s(?:[^<>"]|"[^"]*"){0,500})?\/?)>/}
const ARGUMENT = /(?:([\w:@-]+)\s*=\s*)?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`|([^\s,]+))/g
const HARMLESS_FILTERS = /(\s*\|\s*(relative_url|absolute_url|url|escape|safe|markdownify|prepend: ?site\.\w+))+$/
const LONGEST_VALUE = 5000

type Token = RegExpExecArray

interface TemplateSetup extends Setup {
  frontMatter: Fields
  /** The generator's settings. */
  site: Fields
  /** What `site.data.NAME` holds. */
  readData: (name: string) => Fields
  isMarkdown: boolean
}

/** Within code, tags stay as they are written, and only the marks that protect them are removed. */
const unescaped = (code: string): string =>
  code.replace(/\{%-?\s*(end)?raw\s*-?%\}/g, '').replace(/(\{\{[<%])\/\*([^{}]*)\*\/([>%]\}\})/g, '$1$2$3')

/** The text that `{{ page.title }}` or `{{ "/a.png" | relative_url }}` stands for. */
function outputOf(expression: string, {frontMatter, site: settings, readData}: TemplateSetup): string | undefined {
  const bare = expression.replace(HARMLESS_FILTERS, '')
  if (/^site\.(baseurl|url)$/.test(bare)) return ''
  if (/^("[^"]*"|'[^']*')$/.test(bare)) return bare.slice(1, -1)
  if (!/^[\w$.-]+$/.test(bare)) return undefined
  const dataName = /^site\.data\.([\w-]+)\./.exec(bare)?.[1]
  const site = dataName ? {data: {[dataName]: readData(dataName)}} : settings
  const scope = {...frontMatter, page: {...frontMatter, meta: frontMatter}, $frontmatter: frontMatter, site}
  const value = bare.split('.').reduce((part: unknown, key) => asFields(part)[key], scope)
  const text = typeof value === 'boolean' ? String(value) : asText(value)
  return text && text.length <= LONGEST_VALUE ? text : undefined
}

/** Arguments without a name get the keys 0, 1 and so on. */
function parseCall(words: string): {name: string; props: Fields} {
  const [first, ...others] = words.replace(/\s*\/$/, '').matchAll(ARGUMENT)
  let count = 0
  const entries = others.map(([, key, double, ...rest]) => [
    key ?? count++,
    double?.replaceAll('\\"', '"') ?? rest.find((value) => value !== undefined),
  ])
  const {0: file, ...named} = Object.fromEntries(entries)
  // Jekyll's `include figure.html` counts as a call of `figure`.
  const included = first?.[0] === 'include' && /([\w-]+)(\.\w+)?$/.exec(asText(file))?.[1]
  return included ? {name: included, props: named} : {name: first?.[0] ?? '', props: Object.fromEntries(entries)}
}

/** The text that a tag for a URL or a value stands for. */
function textOfCall(words: string, setup: TemplateSetup): string | undefined {
  const {name, props} = parseCall(words)
  const argument = asText(props[0] ?? props.path)
  if (name === 'param') return outputOf(`page.${argument}`, setup) ?? outputOf(`page.params.${argument}`, setup)
  if (!argument || 1 in props) return undefined
  if (name === 'ref' || name === 'relref') return encodeURI(argument)
  return name === 'link' || name === 'post_url' ? encodeURI(`/${argument}`.replace('//', '/')) : undefined
}

/** The few characters before a token, enough to hold its indentation. */
const textBefore = ({input, index}: Token): string => input.slice(Math.max(0, index - 20), index)

const startsLine = (token: Token): boolean => /\n[ \t]*$/.test((token.index < 20 ? '\n' : '') + textBefore(token))

const endsLine = ({0: source, input, index}: Token): boolean =>
  /^[ \t]*(\n|$)/.test(input.slice(index + source.length, index + source.length + 20))

/** Puts HTML tags on lines of their own, indented so that they stay in the token's list item. */
function onOwnLines([opening, closing]: Tags, token: Token): Tags {
  const indent = /\n( *)$/.exec(textBefore(token))?.[1] ?? ''
  const gap = `\n\n${indent}`
  return [gap + opening + gap, gap + closing + gap]
}

function warn(name: string, outcome: string, source: string, {warnings}: Setup): void {
  warnings.push({
    code: 'template-tag',
    name,
    message: `The template tag "${name}" cannot be converted, and ${outcome}.`,
    advice: 'Replace it in the files, or take it with a handler of its name in the `blocks` option.',
    detail: shorten(source),
  })
}

function keep(words: string, token: Token, setup: Setup): string {
  warn(/[\w.-]+/.exec(words.trim().replace(/^end/, ''))?.[0] ?? '', 'is kept as it is written', token[0], setup)
  const isAlone = /^\n?$/.test(token.input.charAt(token.index - 1)) && endsLine(token)
  return isAlone ? `\n<div data-template-tag="${literal(token[0])}"></div>\n` : literal(token[0])
}

/** Converts the template tags and components that have a plain meaning. Others are kept, and reported. */
export function expandTemplateTags(text: string, setup: TemplateSetup): string {
  if (!/\{[{%:]|<[A-Z]/.test(text)) return text
  const isCode = indentedCodeTest(text)
  const closings = text.matchAll(/(?:\{\{[<%]\s*\/\s*|\{%-?\s*(?:end|\/)|<\/(?=[A-Z]))([\w-]+)/g)
  const pairedNames = new Set([...closings].map(([, name]) => name))
  /** By name: the HTML that closes each open pair. Undefined for a pair that is kept as it is written. */
  const open = new Map<string, (string | undefined)[]>()

  function expandCall(words: string, token: Token, isComponent: boolean): string | undefined {
    const closed = /^(?:\/\s*|end)([\w-]+)$/.exec(words)?.[1]
    if (closed) return open.get(closed)?.pop()
    const {name, props} = parseCall(words)
    const hasChildren = pairedNames.has(name) && !words.endsWith('/')
    // `List<String>` is no component.
    if (isComponent && !hasChildren && !words.endsWith('/')) return undefined
    const isInline = !startsLine(token) || (!hasChildren && !endsLine(token))
    const call: Component = {name, props, isInline, hasChildren, source: token[0]}
    const tags = isComponent ? componentTags(call, setup) : knownComponent(call, setup)
    const [opening, closing] =
      tags && /^<(div|aside|details|pre|blockquote)\b/.test(tags[0]) ? onOwnLines(tags, token) : (tags ?? [])
    if (hasChildren) addTo(open, name, closing)
    return hasChildren || !tags ? opening : `${opening}${closing}`
  }

  function expandOutput(expression: string, token: Token): string {
    const value = outputOf(expression.trim(), setup)
    if (value !== undefined) return value
    return setup.isMarkdown && isCode(token.index) ? token[0] : keep(expression, token, setup)
  }

  function expand(token: Token): string {
    const {raw, comment, language, listing, contents, escaped, output, shortcode, statement, component} =
      token.groups ?? {}
    if (raw !== undefined) return raw.replace(/\{[{%]/g, literal)
    if (contents) return ''
    if (escaped) return literal(unescaped(escaped))
    if (listing !== undefined)
      return `\n\n${element('pre', {'data-language': language}, literal(unescaped(listing)))}\n\n`
    if (comment !== undefined) {
      // The site never showed the comment, so it must not become public now.
      warn('comment', 'is left out, as the site left it out', token[0], setup)
      return ''
    }
    if (output !== undefined) return expandOutput(output, token)
    if (component) return isCode(token.index) ? token[0] : (expandCall(component, token, true) ?? token[0])
    const words = (shortcode ?? statement ?? '').trim()
    return textOfCall(words, setup) ?? expandCall(words, token, false) ?? keep(words, token, setup)
  }

  const syntaxes = setup.isMarkdown ? [...TEMPLATE_TAGS, COMPONENT] : TEMPLATE_TAGS
  return replaceTokens(text, syntaxes, expand, unescaped)
}
