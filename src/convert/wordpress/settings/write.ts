import {htmlToText} from '../../../lib/html-text.ts'
import {element, escapeHtml} from '../../../lib/markup.ts'
import {memoize} from '../../../lib/values.ts'
import {toneIn} from '../../rules/callouts.ts'
import {labelFor} from '../../rules/links.ts'
import {details, figure, hasContent, heading, quote, recording, wrap} from '../markup.ts'
import {assignRoles} from './assign-roles.ts'
import {BUTTONS, CALLOUTS, FOLDS, HEADINGS, QUOTES, TABLES} from './element-names.ts'
import {writeImages} from './images.ts'
import {isMainLink, linked, linksOf} from './links.ts'
import {type Content, ofKind, type Part, type Setup} from './parts.ts'

// Writes what was found as HTML. Settings come in any order, so the parts are put in the usual one: image, title,
// text, repeated items, buttons.

const shapesItsContent = memoize((name) => [QUOTES, CALLOUTS, BUTTONS].some((pattern) => pattern.test(name)))
const LONGEST_TITLE = 200

const inline = (html: string): string => html.replace(/<\/?(?:p|div|h[1-6])\b[^<>]*>/gi, ' ').trim()
function writeTitle(html: string, tag: string | undefined, setup: Setup): string {
  if (/<(h[1-6]|ul|ol|table)\b/i.test(html) || html.length > LONGEST_TITLE) return wrap('div', setup.richText(html))
  if (tag && !/^h/.test(tag)) return wrap('p', inline(html))
  return heading(inline(html), tag, HEADINGS.test(setup.name) ? 'h2' : 'h3')
}

const isLine = ({parts}: Content): boolean => {
  const shown = parts.filter(({kind}) => kind !== 'link')
  const [first] = shown
  return (
    shown.length === 0 ||
    (shown.length === 1 && first !== undefined && 'html' in first && !/<(p|div|ul|h\d)\b|\n\n/.test(first.html))
  )
}

/** `panels`: the content of each item, where it is stored apart from the item. */
function writeItems(items: Content[], setup: Setup, panels: string[] = []): string {
  if (!panels.length && !BUTTONS.test(setup.name) && items.every(isLine))
    return wrap(
      'ul',
      items.map((item) => wrap('li', writeContent({...item, titleTag: 'p'}, '', {...setup, name: ''}))).join(''),
    )
  const rows = items.map(({parts}) => parts.flatMap((part) => ('html' in part ? part.html : [])))
  const isRow = ({parts}: Content, index: number): boolean =>
    rows[index]?.length === rows[0]?.length &&
    parts.every((part) => 'html' in part && part.kind !== 'button' && part.html.length < 80)
  if (TABLES.test(setup.name) && items.length > 1 && Number(rows[0]?.length) > 2 && items.every(isRow))
    return wrap('table', rows.map((cells) => wrap('tr', cells.map((cell) => wrap('td', cell)).join(''))).join(''))
  const html = items.map((item, index) => wrap('div', writeContent(item, panels[index] ?? '', setup, true)))
  const areImages =
    items.length > 1 && items.every(({parts}) => parts.every(({kind}) => /pictures|background|link/.test(kind)))
  return (areImages ? figure(html.join(''), '', 'gallery') : html.join('')) + panels.slice(items.length).join('')
}

/** `inner` is the element's own content as HTML. A list of them holds the panels of its repeated items. */
export function writeContent(content: Content, inner: string | string[], setup: Setup, isItem = false): string {
  const {name} = setup
  if (!content.parts.length && !shapesItsContent(name)) return wrap('div', [inner].flat().join(''))
  const parts = assignRoles(content.parts, name).toSorted((one, other) => one.series - other.series)
  const [repeated] = Array.isArray(inner) && inner.length ? ofKind(parts, 'items') : []
  let body = repeated ? '' : [inner].flat().join('')

  const links = linksOf(parts)
  const buttons = ofKind(parts, 'button').map((part) => linked(inline(part.html), links.take(part), 'button-link'))
  if (BUTTONS.test(name) && !buttons.length && htmlToText(body) && !/<(a|img)\s/i.test(body)) {
    buttons.push(linked(inline(body), links.take(), 'button-link'))
    body = ''
  }
  const [title, ...otherTitles] = ofKind(parts, 'title')
  const hasImage = ofKind(parts, 'pictures').length > 0
  const isCaption = ({words}: Part): boolean => hasImage && !title && words.at(-1) === 'caption'
  const caption = ofKind(parts, 'text').find(isCaption)
  const texts = ofKind(parts, 'text').filter((part) => part !== caption)
  const isOneLine = !title && !hasImage && texts.length + Number(hasContent(body)) === 1
  const main = title || hasImage || isOneLine ? links.left.find((part) => isMainLink(part, title?.html)) : undefined
  const mainLink = main && links.take(main)

  const figures = writeImages(parts, title ? undefined : mainLink, setup, body)
  const images = caption ? figure(figures, caption.html) : figures
  const lines = ofKind(parts, 'subtitle', 'figure').map(({html}) => inline(html))
  const prose = [...otherTitles, ...texts]
    .toSorted((one, other) => one.series - other.series)
    .map(({html}) => wrap('div', linked(setup.richText(html), isOneLine ? mainLink : undefined)))
    .join('')
  const text = prose + wrap('div', linked(body, isOneLine ? mainLink : undefined))
  const closing = [
    ...ofKind(parts, 'items').map((part) => writeItems(part.items, setup, part === repeated ? [inner].flat() : [])),
    ...ofKind(parts, 'recording').map(({url}) => recording(url)),
    ...ofKind(parts, 'file').map(({url}) => wrap('div', element('a', {href: url}, escapeHtml(url)), 'file-download')),
    ...buttons,
    ...links.left.map(({link}) =>
      link.label || BUTTONS.test(name)
        ? linked(link.label ?? escapeHtml(labelFor(link.href)), link, 'button-link')
        : wrap('p', linked(escapeHtml(labelFor(link.href)), link)),
    ),
  ].join('')
  const titleHtml = title ? linked(title.html, mainLink) : ''
  const paragraphs = lines.map((line) => wrap('p', line)).join('')

  if (QUOTES.test(name) && !ofKind(parts, 'items').length && hasContent(text) && !text.includes('<blockquote')) {
    const citation = [inline(titleHtml), ...lines].filter(Boolean).join(', ')
    return images + quote(text, citation) + closing
  }
  const isContainer = !isItem && (ofKind(parts, 'items').length > 0 || body.includes('<details'))
  if (FOLDS.test(name) && title && !isContainer && hasContent(images + text + closing))
    return details(inline(titleHtml), images + paragraphs + text + closing)
  if (CALLOUTS.test(name) && !images && hasContent(titleHtml + text)) {
    const label = title ? wrap('p', inline(titleHtml), 'callout-title') : ''
    return element(
      'aside',
      {class: 'callout', 'data-tone': toneIn(`${name} ${setup.choices}`)},
      label + paragraphs + text + closing,
    )
  }
  return images + (title ? writeTitle(titleHtml, content.titleTag, setup) : '') + paragraphs + text + closing
}
