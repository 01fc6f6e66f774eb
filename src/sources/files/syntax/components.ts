import {calloutTags, foldTags, isCallout, isFold, isWrapper, type Tags} from '../../../convert/markdown/boxes.ts'
import {COMPONENT_TAG} from '../../../convert/rules/components.ts'
import type {ConversionOptions} from '../../../convert/types.ts'
import {linked} from '../../../convert/wordpress/markup.ts'
import {classifier} from '../../../convert/words.ts'
import {element} from '../../../lib/markup.ts'
import {shorten} from '../../../lib/text.ts'
import {asList, asText, type Fields, isObject, lookUp} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import {playerOf} from './players.ts'
import {literal} from './tokens.ts'

// A component of MDX or Vue, or a generator's shortcode, is read by the shape of its name and its props.
// The builders' reader of settings does not fit: a prop is plain text, and Markdown children stand between the tags.

export interface Component {
  name: string
  /** The props whose values are literals. */
  props: Fields
  isInline: boolean
  hasChildren: boolean
  source: string
}

export interface Setup {
  handlers: ConversionOptions['blocks']
  warnings: Warning[]
}

const IMAGE = /^[^\s<>][^<>\n]*\.(jpe?g|png|gif|webp|avif|svg)([?#]\S*)?$/i
const TITLE_KEYS = ['title', 'heading', 'headline', 'header', 'label', 'summary', 'question']
const LINK_KEYS = ['href', 'to', 'link', 'url']
const describeProp = classifier({
  text: {only: 'text sub-title description desc content children body details message quote answer author cite name'},
  setting: {
    anywhere: 'class classes class-name style styles sizes src-set',
    first: 'alt aria data icon icons view-box allow',
    only: 'd id key rel props',
  },
  decoration: {anywhere: 'icon icons favicon dark'},
})
const describeComponent = classifier({
  image: {anywhere: 'image img picture figure photo screenshot'},
  figure: {anywhere: 'fig figure figures image images img pic picture pictures'},
  quote: {only: 'quote block-quote pull-quote'},
  code: {only: 'code-block'},
  icon: {anywhere: 'icon icons'},
})
const MAX_DEPTH = 5

const firstText = (props: Fields, keys: string[]): string => keys.map((key) => asText(props[key])).find(Boolean) ?? ''
const isProse = (text: string): boolean => /\p{L}{2}[,.:]? \p{L}+[,.:]? \p{L}|[\p{sc=Han}\p{sc=Hangul}]{2}/u.test(text)
const imageTag = (src: string, {alt}: Fields): string => element('img', {src, alt: asText(alt) || undefined})

function imagesIn(name: string, props: Fields): string[] {
  const found = Object.entries(props).flatMap(([key, value]) => {
    if (describeProp(key).is('decoration') || [...LINK_KEYS, ...TITLE_KEYS, 'alt'].includes(key)) return []
    const texts = [value].flat().map(asText)
    return texts.filter((text) => IMAGE.test(text))
  })
  const isImage = describeComponent(name).is('image')
  return found.length || !isImage ? found : [firstText(props, ['src', 'image', 'img', 'url', 'path'])].filter(Boolean)
}

/** The props that hold text, apart from the title and the caption. */
function textsIn(props: Fields, title: string): string[] {
  return Object.entries(props).flatMap(([key, value]) => {
    const texts = [value].flat().filter((text) => typeof text === 'string')
    const prop = describeProp(key)
    const isText = (text: string): boolean => prop.is('text') || (isProse(text) && !prop.is('setting'))
    return key === 'caption' ? [] : texts.filter((text) => text !== title && !IMAGE.test(text) && isText(text))
  })
}

function itemsIn(props: Fields, depth: number): string {
  const values = Object.entries(props).flatMap(([key, value]) => (describeProp(key).is('setting') ? [] : [value]))
  const items = values.flatMap((value) => (isObject(value) ? [value] : asList(value).filter(isObject)))
  return depth < MAX_DEPTH ? items.map((item) => blockContent('', item, false, depth + 1).join('')).join('') : ''
}

/** An image, a title, texts, the children and repeated items, in that order. */
function blockContent(name: string, props: Fields, hasChildren: boolean, depth = 0): Tags {
  const sources = imagesIn(name, props)
  const stated = firstText(props, TITLE_KEYS)
  const texts = textsIn(props, stated)
  const linkKeys = LINK_KEYS.filter((key) => !sources.includes(asText(props[key])))
  const href = firstText(props, linkKeys)
  // An image's title is part of its caption.
  const isFigure = sources.length > 0 && !hasChildren && (!texts.length || describeComponent(name).is('figure'))
  const title = isFigure ? '' : stated
  const caption = literal([isFigure ? stated : '', asText(props.caption), asText(props.attr)].join(' ').trim())
  const images = sources.map((src) => linked(imageTag(src, props), title ? '' : href))
  const figure = images.length
    ? element('figure', {}, images.join('') + (caption && element('figcaption', {}, caption)))
    : caption && element('p', {}, caption)

  const spare = title || images.length ? '' : href
  const paragraphs = texts.map((text, index) => element('p', {}, linked(literal(text), index ? '' : spare)))
  const heading = title && element('h3', {}, linked(literal(title), href))
  const opening = `<div>${figure}${heading}${paragraphs.join('')}`
  const closing = `${itemsIn(props, depth)}</div>`
  if (!spare || texts.length) return [opening, closing]
  return hasChildren
    ? [opening + element('a', {href}), `</a>${closing}`]
    : [opening + linked(literal(href), href), closing]
}

function inlineContent({name, props, hasChildren}: Component): Tags {
  const sources = imagesIn(name, props)
  const href = firstText(props, LINK_KEYS)
  const images = sources.map((src) => imageTag(src, props)).join('')
  const title = firstText(props, TITLE_KEYS)
  const words = hasChildren || images ? '' : [title, ...textsIn(props, title)].join(' ').trim() || href
  return href ? [element('a', {href}) + images + literal(words), '</a>'] : [images + literal(words), '']
}

function boxOf({name, props}: Component): Tags | undefined {
  const title = firstText(props, TITLE_KEYS)
  const texts = textsIn(props, title).map((text) => element('p', {}, literal(text)))
  if (isFold(name)) return foldTags(literal(title || firstText(props, ['name', 'value', '0'])))
  if (describeComponent(name).is('quote')) {
    const credit = Object.values(props).map(asText).filter(Boolean).join(' ')
    return ['<blockquote>', `${credit && element('cite', {}, literal(credit))}</blockquote>`]
  }
  if (!isCallout(name)) return undefined
  const kind = firstText(props, ['type', 'kind', 'variant', 'style', 'color', 'status', 'severity', '0'])
  const [opening, closing] = calloutTags(`${kind} ${name}`, literal(title || asText(props[1])))
  return [opening + texts.join(''), closing]
}

/** The HTML around a component's children, where its name or a handler of the user's says what it is. */
export function knownComponent(component: Component, {handlers}: Setup): Tags | undefined {
  const {name, props, isInline, hasChildren} = component
  if (lookUp(handlers, name))
    return [element(COMPONENT_TAG, {name, props: JSON.stringify(props)}), `</${COMPONENT_TAG}>`]
  const player = playerOf(name, props)
  if (player) return [`<div>${player}`, '</div>']
  const language = firstText(props, ['lang', 'language'])
  if (typeof props.code === 'string') {
    const settings = {'data-language': language, 'data-filename': firstText(props, ['title', 'filename'])}
    return [`<div>${element('pre', settings, literal(props.code))}`, '</div>']
  }
  if (describeComponent(name).is('code') && hasChildren)
    return [element('pre', {'data-language': language, 'data-filename': asText(props.title)}), '</pre>']
  const box = hasChildren || (isCallout(name) && textsIn(props, '').length) ? boxOf(component) : undefined
  if (box) return box
  const isPlain = imagesIn(name, props).length > 0 || firstText(props, LINK_KEYS) || (hasChildren && isWrapper(name))
  if (!isPlain) return undefined
  return isInline ? inlineContent(component) : blockContent(name, props, hasChildren)
}

/** The HTML around any component's children. A component with nothing to show is kept as its source. */
export function componentTags(component: Component, setup: Setup): Tags {
  const known = knownComponent(component, setup)
  if (known) return known
  const {name, props, isInline, hasChildren, source} = component
  const tags = isInline ? inlineContent(component) : blockContent(name, props, hasChildren)
  const isEmpty = !hasChildren && !tags.join('').replace(/<\/?div>/g, '')
  if (/^(Fragment|)$/.test(name) || (isEmpty && describeComponent(name).is('icon'))) return tags
  const outcome = isInline ? 'It has no text, so it is left out.' : 'Its source is kept in an html block.'
  setup.warnings.push({
    code: 'unknown-component',
    name,
    message: `The component <${name}> cannot run here. ${isEmpty ? outcome : 'Its text, images and links are kept.'}`,
    advice: `To make it a block of your own, add a handler: blocks: {${JSON.stringify(name)}: ({attributes}, next, block) => block({_type: '…', content: next()})}`,
    detail: shorten(source),
  })
  return isEmpty && !isInline ? [keptAsSource(name, source), ''] : tags
}

export const keptAsSource = (name: string, source: string): string =>
  `<div><${COMPONENT_TAG} name="${literal(name)}" source="${literal(source)}"></${COMPONENT_TAG}></div>`
