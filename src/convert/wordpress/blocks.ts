import {parse} from '@wordpress/block-serialization-default-parser'
import {element, escapeHtml} from '../../lib/markup.ts'
import {asFields, asList, asText, type Fields, lookUp} from '../../lib/values.ts'
import type {Context} from '../context.ts'
import {withEdges} from '../edges.ts'
import {handlerSlot} from '../handlers.ts'
import {checkLength, checkNesting} from '../limits.ts'
import {formula} from '../rules/formulas.ts'
import {isWorthKeeping} from '../rules/images.ts'
import {wordSet} from '../words.ts'
import {boundValues, withValues} from './bindings.ts'
import {type BuilderElement, isLeftOut, keepToRebuild, writeByShape} from './by-shape.ts'
import {embed, figure, GET_ALL_CONTENT, gallery, hasContent, htmlSlot, image, linked, playlist, wrap} from './markup.ts'
import {expandShortcodes} from './shortcodes.ts'
import {classicToHtml, finishStored} from './stored.ts'

type Block = ReturnType<typeof parse>[number]

/** Where in a body a block stands. */
interface Place {
  context: Context
  depth: number
  /** The reusable blocks that are being expanded, outermost first. */
  reusing: number[]
  /** Values that this use of a reusable block gives its named blocks. */
  overrides: Fields
  /** Characters that reusable blocks have added. Nested reusable blocks multiply. */
  reused: {length: number}
}

const CARRY_NO_CONTENT = new Set(['core/more', 'core/nextpage', 'core/spacer', 'core/icon'])
/** A block that marks where the paid text begins. */
const PAYWALL = /\/paywall$/
/** Blocks whose saved markup is their content, even when it is empty. Other core blocks are rendered by PHP. */
const STATIC_CORE_BLOCKS = wordSet(`paragraph heading list list-item quote pullquote code preformatted verse table image
  gallery audio video file cover cover-image media-text buttons button columns column text-columns group details
  separator html subhead social-links accordion accordion-item accordion-heading accordion-panel math tabs tab-list
  tab-panels tab-panel`)
const STATIC_BLOCKS = new Set([...STATIC_CORE_BLOCKS].map((name) => `core/${name}`)).add('syntaxhighlighter/code')
/** Blocks whose inner blocks are a template for other posts. */
const TEMPLATES = new Set(['core/query', 'core/comments', 'core/comments-query-loop', 'core/post-template'])

const attributesOf = ({attrs}: Block): Fields => attrs ?? {}

function serialize(block: Block): string {
  if (!block.blockName) return block.innerHTML
  const json = JSON.stringify(attributesOf(block))
  const attributes = json === '{}' ? '' : `${json.replaceAll('--', '\\u002d\\u002d')} `
  const name = block.blockName.replace(/^core\//, '')
  const inner = joinInner(block, serialize)
  return inner ? `<!-- wp:${name} ${attributes}-->${inner}<!-- /wp:${name} -->` : `<!-- wp:${name} ${attributes}/-->`
}

function joinInner(block: Block, write: (child: Block) => string, writeText = (text: string): string => text): string {
  let html = ''
  let next = 0
  for (const text of block.innerContent)
    html += text === null ? write(block.innerBlocks[next++] as Block) : writeText(text)
  return html
}

function reusableBlock(block: Block, place: Place): string {
  const {context, reusing, reused} = place
  const id = Number(block.attrs?.ref)
  const detail = `Block ${id}`
  if (reusing.includes(id)) {
    const message = 'A reusable block includes itself. It appears once.'
    context.warn({code: 'reusable-block-loop', message, advice: 'Nothing; WordPress does the same.', detail})
    return ''
  }
  const content = context.options.lookups?.reusableBlock?.(id)
  if (content === undefined) {
    context.unresolved.add('<!-- wp:block')
    const message = 'A reusable block (core/block) was not found, so its comment is kept in an html block.'
    context.warn({code: 'missing-reusable-block', message, advice: GET_ALL_CONTENT, detail})
    return htmlSlot(serialize(block), context)
  }
  reused.length += content.length + 100
  checkLength(reused.length)
  const overrides = {...place.overrides, ...asFields(block.attrs?.content)}
  return writeAll(content, {...place, depth: place.depth + 1, reusing: [...reusing, id], overrides})
}

const captionIn = ({innerHTML}: Block): string | undefined =>
  /<figcaption[^>]*>([\s\S]*)<\/figcaption>/.exec(innerHTML)?.[1]

/** The core blocks whose content is in their attributes or elsewhere on the site. */
function fromAttributes(name: string, block: Block, inner: () => string, context: Context): string | undefined {
  const text = (key: string): string => asText(block.attrs?.[key])
  if ((name === 'core/embed' || name.startsWith('core-embed/')) && text('url')) {
    return figure(embed(text('url')), captionIn(block))
  }
  if (name === 'core/playlist') return playlist(block.innerBlocks.map(attributesOf), captionIn(block))
  if (name === 'core/math' && text('latex')) return context.slot(() => formula(text('latex'), true))
  if (name.startsWith('core/social-link') && text('url')) {
    return wrap('li', linked(escapeHtml(text('label') || text('service') || text('url')), text('url')))
  }
  if (name === 'core/navigation-link' || name === 'core/navigation-submenu')
    return wrap('li', linked(text('label'), text('url')) + wrap('ul', inner()))
  if (name === 'core/navigation' && block.innerBlocks.length) return wrap('ul', inner())
  if (name === 'syntaxhighlighter/code' || name === 'kevinbatdorf/code-block-pro')
    return inner().replaceAll('<pre', `<pre data-language="${escapeHtml(text('language'))}"`)
  const ids = name === 'core/gallery' && !block.innerBlocks.length ? asList(block.attrs?.ids) : []
  if (ids.length && !block.innerHTML.includes('<img')) return gallery(ids.map(Number), serialize(block), context)
  const notes = name === 'core/footnotes' ? context.options.lookups?.footnotes?.() : undefined
  return notes && wrap('ol', notes.map(({id, content}) => element('li', {id}, content)).join(''), 'wp-block-footnotes')
}

const writeClassic = ({innerHTML}: Block, context: Context): string =>
  innerHTML.trim() && classicToHtml(innerHTML, context)

function isOnlyMarkup(name: string, block: Block): boolean {
  if (!STATIC_BLOCKS.has(name) || name === 'core/html' || name === 'syntaxhighlighter/code') return false
  return !block.innerBlocks.length && !Object.keys(attributesOf(block)).length
}

function writeBlock(block: Block, place: Place): string {
  const {context} = place
  const name = block.blockName
  if (!name) return writeClassic(block, context)
  const handlers = context.options.blocks
  const writeText = (text: string): string => expandShortcodes(text, 'raw', context)
  // Most blocks are only their saved markup.
  if (!handlers && isOnlyMarkup(name, block)) return writeText(block.innerHTML)
  const attributes = attributesOf(block)
  const deeper = {...place, depth: place.depth + 1}
  const inner = (): string => joinInner(block, (child) => writeBlock(child, deeper), writeText)

  const handler = handlers && (lookUp(handlers, name) ?? lookUp(handlers, name.replace(/^core\//, '')))
  if (handler) {
    const content = joinInner(block, serialize)
    const toHtml = (source: string): string =>
      finishStored(source === content ? inner() : writeAll(source, deeper), context)
    return handlerSlot(handler, {name, attributes, content}, toHtml, context)
  }
  if (isLeftOut({name, settings: attributes, source: () => serialize(block)}, context)) return ''
  if (name === 'core/freeform' || name === 'core/shortcode') return writeClassic(block, context)
  if (CARRY_NO_CONTENT.has(name) || (PAYWALL.test(name) && !block.innerBlocks.length)) return ''
  if (name === 'core/block') return reusableBlock(block, place)
  const values = boundValues(attributes, place.overrides, context)
  if (values) return withValues(name, inner(), values)
  const html = fromAttributes(name, block, inner, context)
  if (html !== undefined) return html
  // Loose text in one block must not run into the next.
  if (name === 'core/html') return wrap('div', inner())
  if (STATIC_BLOCKS.has(name)) {
    const background = backgroundOf(block, context)
    return background ? withEdges(background + inner()) : inner()
  }
  return writeUnknownBlock(name, block, inner, context)
}

/** A plugin's block, or a core block that PHP renders. */
function writeUnknownBlock(name: string, block: Block, inner: () => string, context: Context): string {
  const attributes = attributesOf(block)
  const output = context.options.lookups?.output?.(name, attributes)
  if (output !== undefined) return classicToHtml(output, context) + wrap('div', inner())
  const item: BuilderElement = {
    kind: 'block',
    name,
    settings: attributes,
    source: () => serialize(block),
    inner: () => wrap('div', inner()),
    richText: (text) => (text.includes('\n') ? classicToHtml(text, context) : text),
    isRendered: hasContent(block.innerHTML),
    hasChildren: block.innerBlocks.length > 0,
  }
  return TEMPLATES.has(name) ? keepToRebuild(item, 'listing', context) + fixedParts(block) : writeByShape(item, context)
}

/** An image that WordPress adds to the saved markup when it renders the block. */
function backgroundOf({attrs}: Block, context: Context): string {
  if (attrs?.useFeaturedImage) {
    const featured = context.options.lookups?.featuredImage?.()
    if (!featured) context.unresolved.add('<!-- wp:cover')
    return image(featured?.url, {alt: featured?.alt})
  }
  const {backgroundImage, backgroundSize} = asFields(asFields(attrs?.style).background)
  const url = asText(asFields(backgroundImage).url)
  return url && isWorthKeeping(url, backgroundSize === 'auto' ? 'tile' : '', context) ? image(url) : ''
}

/** The text and images that a template shows whatever fills it. */
function fixedParts(block: Block): string {
  if (block.blockName === 'core/query-no-results') return ''
  if (STATIC_BLOCKS.has(block.blockName ?? '')) return joinInner(block, fixedParts)
  return block.innerBlocks.map(fixedParts).join('')
}

function checkBlockNesting(blocks: Block[], depth: number): void {
  checkNesting(depth)
  for (const block of blocks) checkBlockNesting(block.innerBlocks, depth + 1)
}

/** The parser would search to the end for each opener whose attributes never close. They become plain comments. */
function withoutUnclosedOpeners(stored: string): string {
  let end = stored.lastIndexOf('}')
  while (end > 0 && !/^\}\s+\/?-->/.test(stored.slice(end, end + 100))) end = stored.lastIndexOf('}', end - 1)
  const tail = stored.slice(end + 1)
  if (!tail.includes('{')) return stored
  return stored.slice(0, end + 1) + tail.replace(/<!--(?=\s+\/?wp:[\w/-]+\s+\{)/g, '<!--_')
}

function writeAll(stored: string, place: Place): string {
  const blocks = parse(withoutUnclosedOpeners(stored))
  checkBlockNesting(blocks, place.depth)
  return blocks.map((block) => writeBlock(block, place)).join('')
}

/** Stored blocks, and the classic content between them, as HTML. */
export function blocksToHtml(stored: string, context: Context): string {
  return writeAll(stored, {context, depth: 0, reusing: [], overrides: {}, reused: {length: 0}})
}
