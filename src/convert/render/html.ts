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
import {asFields, asText, type Fields} from '../../lib/values.ts'
import {statedNumber, type TypedObject, typedList} from '../../model/portable-text.ts'
import {isBuiltInCallout, type RenderOptions, reportMissing, safeHref, sourceOf, targetOf} from './options.ts'

export interface HtmlOptions extends RenderOptions {
  /** Components of `@portabletext/to-html`, which replace or add to the built-in ones. */
  components?: PortableTextComponents
}

type Render = (value: unknown) => string

// The class names are those that `convert` knows, so rendered HTML converts back to the same blocks.

function linkAttributes(link: Fields, options: RenderOptions): Record<string, string> {
  return {href: targetOf(link, options), target: link.newTab ? '_blank' : '', rel: asText(link.rel)}
}

type Component = (object: Fields, isInline: boolean) => string

export function objectComponents(render: Render, options: RenderOptions): Record<string, Component> {
  /** One plain paragraph needs no `<p>` in a caption or a cell. */
  const brief: Render = (value) => {
    const html = render(value)
    return typedList(value).length === 1 && html.startsWith('<p>') ? html.slice(3, -4) : html
  }
  const figure = (html: string, {caption}: Fields, className?: string): string =>
    element('figure', {class: className}, html + (caption ? element('figcaption', {}, brief(caption)) : ''))
  const picture = (image: Fields, className?: string): string => {
    const html = element('img', {src: sourceOf(image, options), alt: asText(image.alt), class: className})
    return targetOf(image, options) ? element('a', linkAttributes(image, options), html) : html
  }
  const player =
    (name: string) =>
    (media: Fields): string => {
      const poster = media.poster ? sourceOf(asFields(media.poster), options) : undefined
      return figure(element(name, {controls: 'controls', src: sourceOf(media, options), poster}, ''), media)
    }

  function table(object: Fields): string {
    const headerRows = Number(object.headerRows) || 0
    const rows = typedList(object.rows).map((row, index) => {
      const cell = ({value, colspan, rowspan, header}: Fields): string =>
        element(
          index < headerRows || header ? 'th' : 'td',
          {colspan: asText(colspan), rowspan: asText(rowspan)},
          brief(value),
        )
      return element('tr', {}, typedList(row.cells).map(cell).join(''))
    })
    const section = (name: string, part: string[]): string => (part.length ? element(name, {}, part.join('')) : '')
    return figure(
      element('table', {}, section('thead', rows.slice(0, headerRows)) + section('tbody', rows.slice(headerRows))),
      object,
    )
  }

  return {
    image: (image) => figure(picture(image), image),
    externalImage: (image) => figure(picture(image), image),
    inlineImage: (image) => picture(image, 'inline-image'),
    gallery: (gallery) => figure(render(gallery.images), gallery, 'gallery'),
    code: ({code, language, filename}) =>
      element(
        'pre',
        {'data-filename': asText(filename)},
        element('code', {class: language ? `language-${asText(language)}` : ''}, escapeHtml(asText(code))),
      ),
    embed: (embed) =>
      figure(
        element('div', {class: 'embed'}, element('a', {href: safeHref(embed.url)}, escapeHtml(asText(embed.url)))),
        embed,
      ),
    table,
    columns: ({columns}) =>
      element(
        'div',
        {class: 'columns'},
        typedList(columns)
          .map(({content}) => element('div', {class: 'column'}, render(content)))
          .join(''),
      ),
    buttons: ({buttons}) =>
      element(
        'div',
        {class: 'buttons'},
        typedList(buttons)
          .map((button) =>
            element('a', {class: 'button-link', ...linkAttributes(button, options)}, escapeHtml(asText(button.text))),
          )
          .join(' '),
      ),
    details: ({summary, content}) => element('details', {}, element('summary', {}, brief(summary)) + render(content)),
    citation: ({citation}) => element('footer', {class: 'citation'}, brief(citation)),
    separator: () => '<hr>',
    callout: (callout) =>
      isBuiltInCallout(callout, options)
        ? element(
            'aside',
            {class: 'callout', 'data-tone': asText(callout.tone)},
            (callout.title ? element('p', {class: 'callout-title'}, render(callout.title)) : '') +
              render(callout.content),
          )
        : '',
    // KaTeX and MathJax both find a formula by these signs.
    latex: ({body}, isInline) =>
      isInline
        ? element('span', {class: 'math inline'}, escapeHtml(`\\(${asText(body)}\\)`))
        : element('div', {class: 'math display'}, escapeHtml(`\\[${asText(body)}\\]`)),
    file: (file) => {
      const href = sourceOf(file, options)
      return figure(
        element('div', {class: 'file-download'}, element('a', {href}, escapeHtml(asText(file.title) || href))),
        file,
      )
    },
    audio: player('audio'),
    video: player('video'),
    html: ({html}) => (options.allowHtml ? asText(html) : element('pre', {class: 'html'}, escapeHtml(asText(html)))),
  }
}

/** Renders Portable Text of every type that this package writes. */
export function toHtml(blocks: TypedObject[], options: HtmlOptions = {}): string {
  const notes = new Map<Fields, number>()
  const link = ({value, children}: {value?: Fields; children: string}): string => {
    const href = targetOf(value ?? {}, options)
    return href ? element('a', linkAttributes(value ?? {}, options), children) : children
  }
  // Each call of the library merges all components anew, which for a table's cells costs more than rendering them.
  let renderNode: NodeRenderer | undefined
  const render: Render = (value) => {
    if (typeof value === 'string') return escapeHtml(value)
    const renderOne = renderNode
    if (renderOne) {
      const nodes = nestLists(typedList(value), 'html')
      return nodes.map((node, index) => renderOne({node, index, isInline: false, renderNode: renderOne})).join('')
    }
    return toHTML(typedList(value), {
      components,
      onMissingComponent: (_, {type, nodeType}) => reportMissing(options, type, nodeType),
    })
  }
  const types = Object.entries(objectComponents(render, options)).map(([name, component]) => [
    name,
    (given: PortableTextTypeComponentOptions<Fields>) => {
      renderNode = given.renderNode
      return component(given.value, given.isInline)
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
          const number = notes.get(value) ?? notes.size + 1
          notes.set(value, number)
          return element('sup', {}, element('a', {href: `#fn-${number}`}, children))
        },
      },
      listItem: ({value, children}) =>
        element(
          'li',
          {'aria-level': Number(value.level) > 1 ? value.level : undefined, value: statedNumber({...value})},
          children ?? '',
        ),
      // The library's own would write the unknown name into the page unescaped.
      unknownType: () => '',
      unknownMark: ({children}) => children,
      escapeHTML: escapeHtml,
    }),
    options.components ?? {},
  )

  const html = render(blocks)
  let list = ''
  // Rendering a note can add further notes.
  for (const [note, number] of notes) list += element('li', {id: `fn-${number}`}, render(note.content))
  return list ? html + element('ol', {class: 'footnotes'}, list) : html
}
