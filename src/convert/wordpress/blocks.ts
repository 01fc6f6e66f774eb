import {parse} from '@wordpress/block-serialization-default-parser'
import {element, escapeHtml} from '../../lib/markup.ts'
import {asFields, asList, asText, type Fields, lookUp} from '../../lib/values.ts'
import {isWorthKeeping} from '../backgrounds.ts'
import type {Context} from '../context.ts'
import {withEdges} from '../edges.ts'
import {handlerSlot} from '../handlers.ts'
import {checkLength, checkNesting} from '../limits.ts'
import {formula} from '../rules/formulas.ts'
import {wordSet} from '../words.ts'
import {boundValues, withValues} from './bindings.ts'
import {type BuilderElement, isLeftOut, keepToRebuild, writeByShape} from './by-shape.ts'
import {embed, figure, gallery, hasContent, htmlSlot, image, linked, playlist, wrap} from './markup.ts'
import {expandShortcodes} from './shortcodes.ts'

type Block = ReturnType<typeof parse>[number]

export interface Writer {
  context: Context
  /** Adds the paragraphs and embeds that classic content leaves to WordPress. */
  classic(text: string): string
  /** Expands the shortcodes that remain. */
  finish(html: string): string
}

interface Place {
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

function serialize(block: Block): string {
  if (!block.blockName) return block.innerHTML
  const attributes = Object.keys(block.attrs ?? {}).length
    ? `${JSON.stringify(block.attrs).replaceAll('--', '\\u002d\\u002d')} `
    : ''
  const name = block.blockName.replace(/^core\//, '')
  const inner = joinInner(block, serialize)
  return inner ? `<!-- wp:${name} ${attributes}-->${inner}<!-- /wp:${name} -->` : `<!-- wp:${name} ${attributes}/-->`
}

function joinInner(
  {innerContent, innerBlocks}: Block,
  write: (block: Block) => string,
  writeText = (text: string): string => text,
): string {
  const pending = innerBlocks.toReversed()
  return innerContent.map((text) => (text === null ? write(pending.pop() as Block) : writeText(text))).join('')
}

function reusableBlock(block: Block, writer: Writer, place: Place): string {
  const id = Number(block.attrs?.ref)
  const loops = place.reusing.includes(id)
  const content = loops ? undefined : writer.context.options.lookups?.reusableBlock?.(id)
  if (content !== undefined) {
    place.reused.length += content.length + 100
    checkLength(place.reused.length)
    const overrides = {...place.overrides, ...asFields(block.attrs?.content)}
    return writeAll(content, writer, {...place, depth: place.depth + 1, reusing: [...place.reusing, id], overrides})
  }
  if (!loops) writer.context.unresolved.add('<!-- wp:block')
  writer.context.warn({
    code: loops ? 'reusable-block-loop' : 'missing-reusable-block',
    message: loops
      ? 'A reusable block includes itself. It appears once.'
      : 'A reusable block (core/block) was not found, so its comment is kept in an html block.',
    advice: loops
      ? 'Nothing; WordPress does the same.'
      : 'Import from an export of all content, or with credentials. With convert(), pass `lookups`.',
    detail: `Block ${id}`,
  })
  return loops ? '' : htmlSlot(serialize(block), writer.context)
}

const captionIn = ({innerHTML}: Block): string | undefined =>
  /<figcaption[^>]*>([\s\S]*)<\/figcaption>/.exec(innerHTML)?.[1]

/** The core blocks whose content is in their attributes or elsewhere on the site. */
function fromAttributes(name: string, block: Block, inner: () => string, context: Context): string | undefined {
  const text = (key: string): string => asText(block.attrs?.[key])
  if ((name === 'core/embed' || name.startsWith('core-embed/')) && text('url')) {
    return figure(embed(text('url')), captionIn(block))
  }
  if (name === 'core/playlist')
    return playlist(
      block.innerBlocks.map(({attrs}) => attrs ?? {}),
      captionIn(block),
    )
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

const isPlain = ({blockName, attrs, innerBlocks}: Block): boolean =>
  !innerBlocks.length &&
  !Object.keys(attrs ?? {}).length &&
  blockName !== 'core/html' &&
  blockName !== 'syntaxhighlighter/code'

function writeBlock(block: Block, writer: Writer, place: Place): string {
  checkNesting(place.depth)
  const {context} = writer
  const name = block.blockName ?? 'core/freeform'
  const attributes = block.attrs ?? {}
  // Most blocks are only their saved markup.
  if (STATIC_BLOCKS.has(name) && isPlain(block) && !context.options.blocks)
    return expandShortcodes(block.innerHTML, 'raw', context)
  const deeper = {...place, depth: place.depth + 1}
  const inner = (): string =>
    joinInner(
      block,
      (child) => writeBlock(child, writer, deeper),
      (text) => expandShortcodes(text, 'raw', context),
    )

  const handler = lookUp(context.options.blocks, name) ?? lookUp(context.options.blocks, name.replace(/^core\//, ''))
  if (handler && block.blockName) {
    const content = joinInner(block, serialize)
    const toHtml = (source: string): string =>
      writer.finish(source === content ? inner() : writeAll(source, writer, deeper))
    return handlerSlot(handler, {name, attributes, content}, toHtml, context)
  }
  if (block.blockName && isLeftOut({name, settings: attributes, source: () => serialize(block)}, context)) return ''
  if (name === 'core/freeform' || name === 'core/shortcode')
    return block.innerHTML.trim() && writer.classic(block.innerHTML)
  if (CARRY_NO_CONTENT.has(name)) return ''
  if (PAYWALL.test(name) && !block.innerBlocks.length) return ''
  if (name === 'core/block') return reusableBlock(block, writer, place)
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
  return writeUnknownBlock(name, block, inner, writer)
}

/** A plugin's block, or a core block that PHP renders. */
function writeUnknownBlock(name: string, block: Block, inner: () => string, writer: Writer): string {
  const {context} = writer
  const attributes = block.attrs ?? {}
  const output = context.options.lookups?.output?.(name, attributes)
  if (output !== undefined) return writer.classic(output) + wrap('div', inner())
  const item: BuilderElement = {
    kind: 'block',
    name,
    settings: attributes,
    source: () => serialize(block),
    inner: () => wrap('div', inner()),
    richText: (text) => (text.includes('\n') ? writer.classic(text) : text),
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
  return STATIC_BLOCKS.has(block.blockName ?? '')
    ? joinInner(block, fixedParts)
    : block.innerBlocks.map(fixedParts).join('')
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
  return tail.includes('{')
    ? stored.slice(0, end + 1) + tail.replace(/<!--(?=\s+\/?wp:[\w/-]+\s+\{)/g, '<!--_')
    : stored
}

function writeAll(stored: string, writer: Writer, place: Place): string {
  const blocks = parse(withoutUnclosedOpeners(stored))
  checkBlockNesting(blocks, place.depth)
  return blocks.map((block) => writeBlock(block, writer, place)).join('')
}

export function blocksToHtml(stored: string, writer: Writer): string {
  return writeAll(stored, writer, {depth: 0, reusing: [], overrides: {}, reused: {length: 0}})
}
