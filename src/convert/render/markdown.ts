import {DefaultListItemRenderer, portableTextToMarkdown} from '@portabletext/markdown'
import {buildMarksTree} from '@portabletext/toolkit'
import {element} from '../../lib/markup.ts'
import {asFields, asText, type Fields, isObject, mapFields} from '../../lib/values.ts'
import {ALL_OBJECTS} from '../../model/blocks/index.ts'
import {countItems, isSpan, isTextBlock, statedNumber, type TypedObject, typedList} from '../../model/portable-text.ts'
import type {MarkdownWriter} from '../../model/writers.ts'
import {toHtml} from './html.ts'
import {type RenderOptions, reportMissing, writerFor} from './options.ts'

type Renderers = NonNullable<Parameters<typeof portableTextToMarkdown>[1]>

export interface MarkdownOptions extends RenderOptions {
  /** Renderers of `@portabletext/markdown`, which replace or add to the built-in ones. */
  components?: Renderers
}

function escapeText(text: string): string {
  return text
    .replace(/[\\`*_[\]<>~|#]|&(?=#?\w+;)|!$/g, '\\$&')
    .replace(/^(\s*)([-+=])/gm, '$1\\$2')
    .replace(/^(\s*\d+)([.)])(?=\s|$)/gm, '$1\\$2')
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least))
}

function codeSpan(line: string): string {
  const padding = /^[` ]|[` ]$/.test(line) && line.trim() ? ' ' : ''
  return line && `${fenceFor(line, 1)}${padding}${line}${padding}${fenceFor(line, 1)}`
}

// Version 1 of `@portabletext/markdown` writes a span's text as it is, and version 2 escapes it. Both leave alone text
// that is already in a tree of marks, so that one escaping serves both.
const spansOfTree = new WeakMap<object, unknown>()

/** The block with its escaped spans as a tree of marks, whose text the library writes as it is. */
function escaped(block: TypedObject): TypedObject {
  if (!isTextBlock(block)) return block
  const children = block.children.map((child) => {
    if (!isSpan(child)) return child
    const marks = (child.marks ?? []).filter((mark) => mark !== 'code')
    return {
      ...child,
      marks,
      text: child.marks?.includes('code') ? child.text.split('\n').map(codeSpan).join('\n') : escapeText(child.text),
    }
  })
  const tree = buildMarksTree({...block, children} as Parameters<typeof buildMarksTree>[0])
  spansOfTree.set(tree, children)
  return {...block, children: tree}
}

function withSpans(value: unknown): unknown {
  const spans = spansOfTree.get(asFields(value).children as object)
  return spans ? {...asFields(value), children: spans} : value
}

/** Wraps a user's renderers, so that they get each block with its spans and not with the tree. */
function seeingSpans<Given>(renderers: Given): Given
function seeingSpans(renderers: unknown): unknown {
  if (typeof renderers === 'function') return (props: unknown) => renderers(mapFields(asFields(props), withSpans))
  return isObject(renderers) ? mapFields(renderers, seeingSpans) : renderers
}

/** Copies in which each numbered item has its `listNumber`, since the library counts every list from 1. */
function numbered(blocks: TypedObject[]): TypedObject[] {
  const copies = blocks.map((block) => ({...block}))
  countItems(copies, (item, next) => {
    item.listNumber = statedNumber(item) ?? next
    return Number(item.listNumber)
  })
  return copies
}

function linked(text: string, url: string): string {
  const encode = (character: string): string => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`
  return url ? `[${text}](${url.replace(/[\s()<>\\]/g, encode)})` : text
}

/** Markdown's own signs only work around a word; elsewhere HTML does. */
function emphasis(sign: string, tag: string): (mark: {children: string}) => string {
  return ({children}) =>
    sign && /^[\p{L}\p{N}](.*[\p{L}\p{N}])?$/su.test(children) ? sign + children + sign : `<${tag}>${children}</${tag}>`
}

function markdownWriter(render: MarkdownWriter['render'], options: RenderOptions): MarkdownWriter {
  return {
    ...writerFor(render, options),
    line: (text) => escapeText(asText(text).replace(/\s+/g, ' ')),
    link: linked,
    join: (...parts) => parts.filter(Boolean).join('\n\n'),
    fence: (code, info) => `${fenceFor(code, 3)}${info.replace(/[`\n]/g, '')}\n${code}\n${fenceFor(code, 3)}`,
    // A blank line would end the HTML block.
    asHtml: (block) => toHtml([block], {...options, components: undefined}).replaceAll('\n', '&#10;'),
  }
}

/** Renders Portable Text as GitHub's Markdown, with HTML for what Markdown cannot express. */
export function toMarkdown(blocks: TypedObject[], options: MarkdownOptions = {}): string {
  const footnotes: Fields[] = []
  const {types, marks, ...others} = options.components ?? {}
  function render(value: unknown): string {
    if (typeof value === 'string') return escapeText(value)
    return portableTextToMarkdown(numbered(typedList(value)).map(escaped), renderers)
  }
  const write = markdownWriter(render, options)
  const link = ({value = {}, children}: {value?: Fields; children: string}): string =>
    linked(children, write.targetOf(value))
  const objects = Object.entries(ALL_OBJECTS).map(([type, block]) => [
    type,
    ({value, isInline}: {value: Fields; isInline: boolean}) => block.markdown(value, write, isInline),
  ])

  const renderers: Renderers = {
    types: {...Object.fromEntries(objects), ...types},
    marks: {
      strong: emphasis('**', 'strong'),
      em: emphasis('*', 'em'),
      'strike-through': emphasis('~~', 'del'),
      sub: emphasis('', 'sub'),
      sup: emphasis('', 'sup'),
      link,
      internalLink: link,
      anchor: ({value, children}) => element('span', {id: asText(value?.name), class: 'link-target'}, children),
      listStart: ({children}) => children,
      footnote({value, text, children}) {
        if (!footnotes.includes(value)) footnotes.push(value)
        const isOldMarker = /^\W*\d+\W*$/.test(text)
        return `${isOldMarker ? '' : children}[^${footnotes.indexOf(value) + 1}]`
      },
      ...marks,
    },
    listItem: (item) => DefaultListItemRenderer({...item, listIndex: Number(asFields(item.value).listNumber)}),
    // A line break in Markdown would end a heading or a table's row.
    hardBreak: () => '<br>',
    unknownType: ({value}) => write.missing(asText(value._type)),
    unknownMark: ({markType, children}) => reportMissing(options, asText(markType), 'mark') + children,
    unknownBlockStyle: ({value, children}) => reportMissing(options, asText(value.style), 'blockStyle') + children,
    ...seeingSpans(others),
  }

  let markdown = render(blocks)
  for (const [index, {content}] of footnotes.entries())
    markdown += `\n\n[^${index + 1}]: ${render(content).replaceAll('\n', '\n    ')}`
  return markdown
}
