import {isSpan, isTextBlock, paragraph, span, type TypedObject} from '../../model/portable-text.ts'
import type {Context, ElementRule, Tag} from '../context.ts'
import {attribute, classTest, closest, find, named, styleOf} from '../dom.ts'
import {addMark, asBlock, asGroup, type Flow, standAlone, toBlocks, toLayout} from '../flow.ts'
import {keysByWord, wordSet} from '../words.ts'

const TAG_DECORATORS = keysByWord({
  strong: 'b strong dt legend',
  em: 'i em cite dfn var',
  code: 'code kbd samp tt',
  underline: 'u ins',
  'strike-through': 's del strike',
  sub: 'sub',
  sup: 'sup',
})

const BLOCK_TAGS = wordSet(`address article aside caption center dd dialog div dl dt fieldset figcaption footer form
  header hgroup legend main nav option p section summary tbody td tfoot th thead tr table h1 h2 h3 h4 h5 h6`)
const GROUP_TAGS = wordSet('div section article header footer main aside')

const isWordTitle = classTest('MsoTitle')
const isWordQuote = classTest('MsoQuote|MsoIntenseQuote')
const isLink = named('a')

/** Word, Google Docs and Notion format with styles, and Google Docs wraps everything in a `<b>` that is not bold. */
function decoratorsOf({element, name}: Tag): string[] {
  const byTag = TAG_DECORATORS.get(name)
  if (!element.hasAttribute('style') || /^h[1-6]$/.test(name)) return byTag ? [byTag] : []
  const style = (property: string): string => styleOf(element, property).toLowerCase()
  const weight = style('font-weight')
  const lines = style('text-decoration') + style('text-decoration-line')
  const isInline = name === 'span'
  const decorators = [
    !(byTag === 'strong' && /^(normal|[1-4]00)/.test(weight)) && byTag,
    /^(bold|[6-9]00)/.test(weight) && 'strong',
    style('font-style').startsWith('italic') && 'em',
    lines.includes('line-through') && 'strike-through',
    // Editors underline their links by hand.
    lines.includes('underline') && name !== 'a' && !closest(element, isLink) && !find(element, isLink) && 'underline',
    isInline && style('vertical-align') === 'super' && 'sup',
    isInline && style('vertical-align') === 'sub' && 'sub',
    isInline && /monospace|courier|consolas|menlo|\bmono\b/.test(style('font-family')) && 'code',
  ]
  return decorators.filter((decorator) => typeof decorator === 'string')
}

export function decorate(flow: Flow, tag: Tag, context: Context): Flow {
  const isFootnote = (mark: string): boolean => context.annotations.get(mark)?._type === 'footnote'
  for (const decorator of decoratorsOf(tag)) {
    // A footnote's marker is raised by whoever renders it.
    const isMarker = decorator === 'sup' && flow.some((item) => isSpan(item) && item.marks.some(isFootnote))
    if (!isMarker) addMark(flow, decorator)
  }
  return flow
}

function blockStyle({element, name, hasClass}: Tag): string {
  if (/^h[1-6]$/.test(name)) return name
  if (element.getAttribute('role') === 'heading') return `h${/^[1-6]$/.exec(attribute(element, 'aria-level')) ?? 2}`
  if (hasClass && isWordTitle(element)) return 'h1'
  return hasClass && isWordQuote(element) ? 'blockquote' : 'normal'
}

export const groupRule: ElementRule = (tag, context) => {
  if (!GROUP_TAGS.has(tag.name)) return undefined
  const formatsItsText = blockStyle(tag) !== 'normal' || decoratorsOf(tag).length > 0
  return asGroup(toLayout(formatsItsText ? textRule(tag, context) : context.flowWithGroups(tag.element)))
}

/** The blocks of `flow`, in which plain paragraphs take `style`. */
export function toStyledBlocks(flow: Flow, style: string): TypedObject[] {
  const blocks = toBlocks(flow)
  for (const block of blocks) if (isTextBlock(block) && block.style === 'normal') block.style = style
  return blocks
}

/** Paragraphs, headings, inline formatting, and every element that no other rule knows. */
export function textRule(tag: Tag, context: Context): Flow {
  const {element, name} = tag
  if (name === 'br') return [span('\n')]
  if (name === 'hr') return [asBlock({_type: 'separator'})]
  const flow = decorate(context.flow(element), tag, context)
  // A style sheet sets a list item's date apart from its title.
  if (name === 'time' && element.parentElement?.localName === 'li' && element.previousElementSibling)
    return [span(' '), ...flow]
  if (name === 'label' || name === 'button') return [span(' '), ...flow, span(' ')]
  if (name === 'q') return [span('“'), ...flow, span('”')]
  if (name === 'rt') return [span('('), ...flow, span(')')]
  if (!BLOCK_TAGS.has(name) && styleOf(element, 'display') !== 'block') return flow

  const blocks = toStyledBlocks(flow, blockStyle(tag))
  const keepsEmpty = (context.options.whitespaceMode ?? 'remove') !== 'remove'
  return keepsEmpty && name === 'p' && !blocks.length ? [paragraph([])] : standAlone(blocks)
}
