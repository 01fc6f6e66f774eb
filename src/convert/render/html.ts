import {
  defaultComponents,
  mergeComponents,
  type NodeRenderer,
  type PortableTextComponents,
  type PortableTextHtmlComponents,
  type PortableTextTypeComponentOptions,
  toHTML,
} from '@portabletext/to-html'
import {nestLists} from '@portabletext/toolkit'
import {element, escapeHtml} from '../../lib/markup.ts'
import {asText, type Fields} from '../../lib/values.ts'
import {ALL_OBJECTS} from '../../model/blocks/index.ts'
import {statedNumber, type TypedObject, typedList} from '../../model/portable-text.ts'
import type {HtmlWriter} from '../../model/writers.ts'
import {type RenderOptions, reportMissing, writerFor} from './options.ts'

export interface HtmlOptions extends RenderOptions {
  /** Components of `@portabletext/to-html`, which replace or add to the built-in ones. */
  components?: PortableTextComponents
}

/** What blocks render themselves with. `render` renders the Portable Text inside them. */
export function htmlWriter(render: HtmlWriter['render'], options: RenderOptions): HtmlWriter {
  const writer = writerFor(render, options)
  function brief(value: unknown): string {
    const html = render(value)
    return typedList(value).length === 1 && html.startsWith('<p>') ? html.slice(3, -4) : html
  }
  return {
    ...writer,
    brief,
    figure: (html, {caption}, className) =>
      element('figure', {class: className}, html + (caption ? element('figcaption', {}, brief(caption)) : '')),
    linkAttributes: (link) => ({
      href: writer.targetOf(link),
      target: link.newTab ? '_blank' : '',
      rel: asText(link.rel),
    }),
  }
}

/** Renders Portable Text of every type that this package writes. */
export function toHtml(blocks: TypedObject[], options: HtmlOptions = {}): string {
  const footnotes = new Map<Fields, number>()
  // Each call of `toHTML` merges all components anew, which for a table's cells costs more than rendering them.
  // So the blocks inside a block go to the node renderer of the outermost call.
  let nodeRenderer: NodeRenderer | undefined
  function render(value: unknown): string {
    if (typeof value === 'string') return escapeHtml(value)
    const renderNode = nodeRenderer
    if (renderNode) {
      const nodes = nestLists(typedList(value), 'html')
      return nodes.map((node, index) => renderNode({node, index, isInline: false, renderNode})).join('')
    }
    return toHTML(typedList(value), {
      components,
      onMissingComponent: (_, {type, nodeType}) => reportMissing(options, type, nodeType),
    })
  }
  const write = htmlWriter(render, options)
  const link = ({value = {}, children}: {value?: Fields; children: string}): string =>
    write.targetOf(value) ? element('a', write.linkAttributes(value), children) : children
  const types = Object.entries(ALL_OBJECTS).map(([type, block]) => [
    type,
    ({value, isInline, renderNode}: PortableTextTypeComponentOptions<Fields>) => {
      nodeRenderer = renderNode
      return block.html(value, write, isInline)
    },
  ])

  const components: PortableTextHtmlComponents = mergeComponents(
    mergeComponents(defaultComponents, {
      types: Object.fromEntries(types),
      marks: {
        underline: ({children}) => element('u', {}, children),
        sub: ({children}) => element('sub', {}, children),
        sup: ({children}) => element('sup', {}, children),
        link,
        internalLink: link,
        anchor: ({value, children}) => element('span', {id: asText(value?.name), class: 'link-target'}, children),
        listStart: ({children}) => children,
        footnote: ({value, children}) => {
          const number = footnotes.get(value) ?? footnotes.size + 1
          footnotes.set(value, number)
          return element('sup', {}, element('a', {href: `#fn-${number}`}, children))
        },
      },
      listItem: ({value, children}) =>
        element(
          'li',
          {'aria-level': Number(value.level) > 1 ? value.level : undefined, value: statedNumber({...value})},
          children ?? '',
        ),
      // The library's defaults would write the unknown name into the page unescaped.
      unknownType: () => '',
      unknownMark: ({children}) => children,
      escapeHTML: escapeHtml,
    }),
    options.components ?? {},
  )

  const html = render(blocks)
  let list = ''
  // Rendering a footnote can add further footnotes.
  for (const [{content}, number] of footnotes) list += element('li', {id: `fn-${number}`}, render(content))
  return list ? html + element('ol', {class: 'footnotes'}, list) : html
}
