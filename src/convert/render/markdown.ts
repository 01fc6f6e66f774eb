import {DefaultListItemRenderer, portableTextToMarkdown} from '@portabletext/markdown'
import {element, escapeHtml} from '../../lib/markup.ts'
import {asFields, asText, type Fields} from '../../lib/values.ts'
import {countItems, isSpan, isTextBlock, statedNumber, type TypedObject, typedList} from '../../model/portable-text.ts'
import {toHtml} from './html.ts'
import {isBuiltInCallout, type RenderOptions, reportMissing, safeHref, sourceOf, targetOf} from './options.ts'
import {seeingSpans, verbatim} from './verbatim.ts'

type Renderers = NonNullable<Parameters<typeof portableTextToMarkdown>[1]>
type Render = (value: unknown) => string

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

function escaped(block: TypedObject): TypedObject {
  if (!isTextBlock(block)) return {...block}
  const children = block.children.map((child) => {
    if (!isSpan(child)) return child
    const marks = (child.marks ?? []).filter((mark) => mark !== 'code')
    return {
      ...child,
      marks,
      text: child.marks?.includes('code') ? child.text.split('\n').map(codeSpan).join('\n') : escapeText(child.text),
    }
  })
  return verbatim({...block, children})
}

/** The library counts every list from 1. */
function numbered(blocks: TypedObject[]): TypedObject[] {
  const copies = blocks.map((block) => ({...block}))
  countItems(copies, (item, next) => {
    const listNumber = statedNumber(item) ?? next
    return Object.assign(item, {listNumber}).listNumber
  })
  return copies
}

const linked = (text: string, href: string): string =>
  href
    ? `[${text}](${href.replace(/[\s()<>\\]/g, (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`)})`
    : text

/** Markdown's own signs only work around a word; elsewhere HTML does. */
function emphasis(sign: string, tag: string): (mark: {children: string}) => string {
  return ({children}) =>
    sign && /^[\p{L}\p{N}](.*[\p{L}\p{N}])?$/su.test(children) ? sign + children + sign : `<${tag}>${children}</${tag}>`
}

function objectRenderers(
  render: Render,
  options: RenderOptions,
): Record<string, (object: Fields, isInline: boolean) => string> {
  const join = (...parts: string[]): string => parts.filter(Boolean).join('\n\n')
  const oneLine = (text: unknown): string => escapeText(asText(text).replace(/\s+/g, ' '))
  const picture = (image: Fields): string => {
    const source = sourceOf(image, options)
    return linked(source ? `!${linked(oneLine(image.alt), source)}` : oneLine(image.alt), targetOf(image, options))
  }
  const figure = (image: Fields): string => join(picture(image), render(image.caption))
  const download = (file: Fields): string =>
    join(linked(oneLine(file.title || sourceOf(file, options)), sourceOf(file, options)), render(file.caption))
  const fenced = (code: string, info: string): string =>
    `${fenceFor(code, 3)}${info.replace(/[`\n]/g, '')}\n${code}\n${fenceFor(code, 3)}`

  function table(object: Fields): string {
    const rows = typedList(object.rows).map((row) => typedList(row.cells))
    const isPlain = (block: TypedObject): boolean =>
      isTextBlock(block) ? !block.listItem && block.style === 'normal' : /^(image|externalImage)$/.test(block._type)
    const fitsMarkdown =
      Number(object.headerRows ?? 0) <= 1 &&
      rows.flat().every((cell) => !cell.colspan && !cell.rowspan && typedList(cell.value).every(isPlain))
    // A blank line would end the HTML block.
    if (!fitsMarkdown)
      return toHtml([{...object, _type: 'table'}], {...options, components: undefined}).replaceAll('\n', '&#10;')
    const width = Math.max(1, ...rows.map((cells) => cells.length))
    const line = (cells: string[]): string =>
      `| ${Array.from({length: width}, (_, index) => cells[index] ?? '').join(' | ')} |`
    const lines = rows.map((cells) =>
      line(
        cells.map(({value}) =>
          render(value)
            .replace(/(?<!\\)\|/g, '\\|')
            .replace(/\n+/g, '<br>'),
        ),
      ),
    )
    const header = object.headerRows ? lines.shift() : undefined
    return join([header ?? line([]), line(Array(width).fill('---')), ...lines].join('\n'), render(object.caption))
  }

  return {
    image: figure,
    externalImage: figure,
    inlineImage: picture,
    gallery: ({images, caption}) => join(render(images), render(caption)),
    code: ({code, language, filename}) =>
      fenced(asText(code), filename ? `${asText(language) || 'text'} title="${asText(filename)}"` : asText(language)),
    embed: ({url, caption}) => join(linked(oneLine(url), safeHref(url)), render(caption)),
    table,
    columns: ({columns}) => join(...typedList(columns).map(({content}) => render(content))),
    buttons: ({buttons}) =>
      typedList(buttons)
        .map((button) => linked(oneLine(button.text), targetOf(button, options)))
        .join(' '),
    details: ({summary, content}) =>
      join('<details>\n<summary>', render(summary), '</summary>', render(content), '</details>'),
    citation: ({citation}) => `— ${render(citation)}`,
    separator: () => '---',
    callout: (callout) =>
      isBuiltInCallout(callout, options)
        ? join(
            element('aside', {class: 'callout', 'data-tone': asText(callout.tone)}),
            callout.title ? element('p', {class: 'callout-title'}, escapeHtml(asText(callout.title))) : '',
            render(callout.content),
            '</aside>',
          )
        : '',
    latex: ({body}, isInline) => {
      // Outside a formula's own syntax, "<" could open a tag.
      const formula = asText(body).replace(/<(?=[a-z/!?])/gi, '< ')
      return isInline ? `$${formula.replace(/\s+/g, ' ')}$` : `$$\n${formula}\n$$`
    },
    file: download,
    audio: download,
    video: download,
    html: ({html}) => (options.allowHtml ? asText(html) : fenced(asText(html), 'html')),
  }
}

/** Renders Portable Text as GitHub's Markdown, with HTML for what that cannot say. */
export function toMarkdown(blocks: TypedObject[], options: MarkdownOptions = {}): string {
  const notes: Fields[] = []
  const {types, marks, ...others} = options.components ?? {}
  const render: Render = (value) =>
    typeof value === 'string'
      ? escapeText(value)
      : portableTextToMarkdown(numbered(typedList(value)).map(escaped), renderers)
  const missing = (nodeType: string, type: unknown, text = ''): string => {
    reportMissing(options, asText(type), nodeType)
    return text
  }
  const link = ({value, children}: {value?: Fields; children: string}): string =>
    linked(children, targetOf(value ?? {}, options))
  const objects = Object.entries(objectRenderers(render, options)).map(([name, renderer]) => [
    name,
    ({value, isInline}: {value: Fields; isInline: boolean}) => renderer(value, isInline),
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
      footnote: ({value, text, children}) =>
        `${/^\W*\d+\W*$/.test(text) ? '' : children}[^${notes.includes(value) ? notes.indexOf(value) + 1 : notes.push(value)}]`,
      ...marks,
    },
    listItem: (item) => DefaultListItemRenderer({...item, listIndex: Number(asFields(item.value).listNumber)}),
    // A line break in Markdown would end a heading or a table's row.
    hardBreak: () => '<br>',
    unknownType: ({value}) => missing('block', value._type),
    unknownMark: ({markType, children}) => missing('mark', markType, children),
    unknownBlockStyle: ({value, children}) => missing('blockStyle', value.style, children),
    ...seeingSpans(others),
  }

  let markdown = render(blocks)
  for (const [index, note] of notes.entries())
    markdown += `\n\n[^${index + 1}]: ${render(note.content).replaceAll('\n', '\n    ')}`
  return markdown
}
