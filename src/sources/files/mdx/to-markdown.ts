import {posix} from 'node:path'
import type {Program} from 'estree'
import type {Code, List, Nodes, Paragraph} from 'mdast'
import type {MdxFlowExpression, MdxJsxFlowElement, MdxJsxTextElement, MdxTextExpression} from 'mdast-util-mdx'
import {checkNesting} from '../../../convert/limits.ts'
import type {Tags} from '../../../convert/markdown/boxes.ts'
import {element} from '../../../lib/markup.ts'
import {shorten} from '../../../lib/text.ts'
import {asFields, asText, type Fields, isObject, lookUp} from '../../../lib/values.ts'
import {declareNames, literalOf} from '../literals.ts'
import {componentTags, keptAsSource, type Setup} from '../syntax/components.ts'
import {literal} from '../syntax/tokens.ts'
import {parseMdx} from './parse.ts'

type Jsx = MdxJsxFlowElement | MdxJsxTextElement

interface MdxSetup extends Setup {
  path: string
  readPart(path: string): string | undefined
  /** The files that show this file as a component, the outermost first. */
  outerPaths?: string[]
  /** How many more files the outermost file may show. */
  budget?: {left: number}
}

const MAX_PARTS = 200

/** Sites without front matter export it under one of these names. */
const METADATA = ['meta', 'metadata', 'frontmatter', 'frontMatter', 'article', 'post']
const VOID = /^(area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/
const PHRASING = /^(a|abbr|b|br|cite|code|del|em|i|img|ins|kbd|mark|q|s|small|span|strong|sub|sup|time|u)$/
/** Docusaurus runs what these fences hold. */
const LIVE_FENCE = /^(`{3,})mdx-code-block\n([\s\S]{0,20000}?)\n\1$/gm

const startOf = (node: Nodes): number => node.position?.start.offset ?? 0
const endOf = (node: Nodes): number => node.position?.end.offset ?? 0
const isJsx = (node: Nodes): node is Jsx => node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement'
const isBlank = (node: Nodes): boolean => node.type === 'text' && !node.value.trim()

function fenced({lang, meta, value}: Code): string {
  const longest = (value.match(/^ *~{3,}/gm) ?? []).reduce((most, {length}) => Math.max(most, length), 2)
  const fence = '~'.repeat(longest + 1)
  return `${fence}${lang ?? ''} ${meta ?? ''}\n${value}\n${fence}`
}

/** Writes an MDX tree as Markdown with HTML. Text is copied from the source, and indented as CommonMark wants it. */
class Writer {
  readonly #source: string
  readonly #names: Fields
  readonly #setup: MdxSetup
  readonly #budget = {left: MAX_PARTS}
  #quotes = 0
  #depth = 0

  constructor(source: string, names: Fields, setup: MdxSetup) {
    this.#source = source
    this.#names = names
    this.#setup = setup
  }

  blocks(nodes: Nodes[]): string {
    checkNesting(this.#depth++)
    const text = nodes
      .map((node) => this.#block(node))
      .filter(Boolean)
      .join('\n\n')
    this.#depth--
    return text
  }

  #block(node: Nodes): string {
    switch (node.type) {
      case 'mdxjsEsm':
        return ''
      case 'code':
        return fenced(node)
      case 'list':
        return this.#list(node)
      case 'blockquote':
        return this.#quote(node.children)
      case 'paragraph':
        return this.#paragraph(node)
      case 'mdxFlowExpression':
        return this.#expression(node)
      case 'mdxJsxFlowElement':
        return this.#blockElement(node, this.blocks(node.children))
      default:
        return this.#inline(node)
    }
  }

  #list({children, ordered, start}: List): string {
    const items = children.map((item, index) => {
      const marker = ordered ? `${(start ?? 1) + index}. ` : '- '
      return marker + this.blocks(item.children).replaceAll('\n', `\n${' '.repeat(marker.length)}`)
    })
    return items.join('\n')
  }

  #quote(children: Nodes[]): string {
    this.#quotes++
    const text = this.blocks(children)
    this.#quotes--
    return text.replace(/^/gm, '> ')
  }

  /** Elements that have their lines to themselves are blocks, as in MDX. */
  #paragraph(node: Paragraph): string {
    const parts: Nodes[] = node.children.filter((child) => !isBlank(child))
    const elements = parts.filter(isJsx).filter(({name}) => !PHRASING.test(name ?? ''))
    if (elements.length < parts.length) return this.#inline(node)
    return elements.map((jsx) => this.#blockElement(jsx, this.#inlineContent(jsx))).join('\n\n')
  }

  /** The Markdown of an imported file, where a component stands for such a file. */
  #importedFile({name}: Jsx): string | undefined {
    const {path: from, readPart, handlers, outerPaths = [], budget = this.#budget} = this.#setup
    const imported = asText(lookUp(this.#names, name ?? ''))
    if (!/^\..*\.mdx?$/.test(imported) || lookUp(handlers, name ?? '')) return undefined
    const path = posix.join(posix.dirname(from), imported)
    const open = [...outerPaths, from]
    if (open.includes(path) || budget.left-- <= 0) return undefined
    const text = readPart(path)
    return text && readMdx(text, {}, 0, {...this.#setup, path, outerPaths: open, budget}).markdown
  }

  #blockElement(node: Jsx, content: string): string {
    const part = this.#importedFile(node)
    if (part) return `${part}\n\n${content}`
    const [opening, closing] = this.#tags(node, false)
    if (opening.startsWith('<pre')) return `${opening}${content.replace(/^~{3,}.*\n|\n~{3,}$/g, '')}${closing}`
    return content ? `${opening}\n\n${content}\n\n${closing}` : opening + closing
  }

  #inline(node: Nodes): string {
    if (node.type === 'mdxTextExpression') return this.#expression(node)
    if (!isJsx(node)) return this.#spliced(node, startOf(node), endOf(node))
    const [opening, closing] = this.#tags(node, true)
    return opening + this.#inlineContent(node) + closing
  }

  #inlineContent(node: Jsx): string {
    const [first, last] = [node.children[0], node.children.at(-1)]
    return first && last ? this.#spliced(node, startOf(first), endOf(last)) : ''
  }

  /** A node's source from `start` to `end`, with its children written in their places. */
  #spliced(node: Nodes, start: number, end: number): string {
    checkNesting(this.#depth++)
    let text = ''
    let done = start
    for (const child of 'children' in node ? node.children : []) {
      text += this.#copy(done, startOf(child)) + this.#inline(child)
      done = endOf(child)
    }
    this.#depth--
    return text + this.#copy(done, end)
  }

  /** Source text without the indentation and the `>` marks of its lines. */
  #copy(start: number, end: number): string {
    return this.#source.slice(start, end).replace(new RegExp(`\\n(?:[ \\t]*>){0,${this.#quotes}}[ \\t]*`, 'g'), '\n')
  }

  #expression(node: MdxFlowExpression | MdxTextExpression): string {
    const [statement] = node.data?.estree?.body ?? []
    const value = literalOf(statement, this.#names)
    // An expression without a statement is a comment.
    if (!statement || value === null) return ''
    if (typeof value === 'string' || typeof value === 'number') return literal(String(value))
    const source = `{${node.value}}`
    this.#warnOfCode(source, 'It is kept as it is written.')
    return node.type === 'mdxFlowExpression' ? keptAsSource('expression', source) : literal(source)
  }

  #warnOfCode(source: string, outcome: string): void {
    this.#setup.warnings.push({
      code: 'mdx-expression',
      message: `An expression in MDX would have to be run. ${outcome}`,
      advice: 'Write its result in its place, in the file or in the Studio.',
      detail: shorten(source),
    })
  }

  #props({attributes}: Jsx): Fields {
    const entries = attributes.flatMap((attribute): [string, unknown][] => {
      if (attribute.type !== 'mdxJsxAttribute') return []
      const {name, value} = attribute
      if (typeof value === 'string' || !value) return [[name, value ?? true]]
      const read = literalOf(value.data?.estree?.body[0], this.#names)
      if (read === undefined && /^(src|href|to|url|image|title|code|items|data)$/.test(name))
        this.#warnOfCode(`${name}={${value.value}}`, 'The prop that it gives is left out.')
      return read === undefined ? [] : [[name, read]]
    })
    return Object.fromEntries(entries)
  }

  #tags(node: Jsx, isInline: boolean): Tags {
    const name = node.name ?? ''
    const props = this.#props(node)
    if (!/^[a-z][a-z\d-]*$/.test(name)) {
      const hasChildren = !node.children.every(isBlank)
      const source = this.#source.slice(startOf(node), Math.min(endOf(node), startOf(node) + 20_000))
      return componentTags({name, props, isInline, hasChildren, source}, this.#setup)
    }
    const attributes = Object.entries(props).flatMap(([key, value]) =>
      /^[\w:-]+$/.test(key) && value !== false
        ? [[key === 'className' ? 'class' : key, value === true ? key : asText(value).replaceAll('\n', ' ')]]
        : [],
    )
    return [element(name, Object.fromEntries(attributes)), VOID.test(name) ? '' : `</${name}>`]
  }
}

function exportedMetadata(names: Fields): Fields {
  const {title, description, date} = names
  const metadata = METADATA.map((name) => names[name]).find((value) => isObject(value) && value.title)
  return JSON.parse(JSON.stringify({title, description, date, ...asFields(metadata)}))
}

/** MDX as Markdown, and the front matter that it exports. Nothing is run. */
export function readMdx(
  mdx: string,
  frontMatter: Fields,
  linesAbove: number,
  setup: MdxSetup,
): {markdown: string; exported: Fields} {
  const source = mdx.replace(LIVE_FENCE, '\n$2\n')
  const {children} = parseMdx(source, linesAbove)
  const names: Fields = {frontMatter, frontmatter: frontMatter, props: {frontMatter, frontmatter: frontMatter}}
  const own: Fields = {}
  for (const node of children)
    if (node.type === 'mdxjsEsm' && node.data?.estree) declareNames(node.data.estree as Program, own)
  return {markdown: new Writer(source, {...names, ...own}, setup).blocks(children), exported: exportedMetadata(own)}
}
