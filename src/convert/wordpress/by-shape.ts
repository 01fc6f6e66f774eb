import {htmlToText} from '../../lib/html-text.ts'
import {element} from '../../lib/markup.ts'
import {wordsOf} from '../../lib/text.ts'
import {asFields, asText, type Fields} from '../../lib/values.ts'
import type {Context, Purpose} from '../context.ts'
import {withEdges} from '../edges.ts'
import {asBlock} from '../flow.ts'
import {unhandledWarning} from '../handlers.ts'
import {isForMembers, isHidden, membersOnlyWarning} from '../visibility.ts'
import {hasContent, missingAttachments, wrap} from './markup.ts'
import {describeElement, type ElementName, NAMELESS} from './settings/element-names.ts'
import {type Content, hasKind, type Owner, ofKind, type Part} from './settings/parts.ts'
import {introductionIn, isPlainContent, purposeOf} from './settings/purpose.ts'
import {readSettings} from './settings/read.ts'
import {settingsFor} from './settings/setting-names.ts'
import {unpack} from './settings/unpack.ts'
import {writeContent} from './settings/write.ts'

/** A shortcode, a block or a widget. */
export interface BuilderElement {
  kind: 'shortcode' | 'block' | 'widget'
  name: string
  settings: Fields
  /** The element as it is stored. */
  source(): string
  /** Its content as HTML. A list holds a panel for each of its repeated items. */
  inner(): string | string[]
  /** Adds paragraphs to a text, and expands its shortcodes. */
  richText(text: string): string
  /** It has saved its own markup, which shows most of what its settings say. */
  isRendered?: boolean
  hasChildren?: boolean
}

/** Whether the site hid the element from everyone. It also warns of an element that only members saw. */
export function isLeftOut(item: Pick<BuilderElement, 'name' | 'settings' | 'source'>, context: Context): boolean {
  const {name, settings, source} = item
  if (isHidden(settings)) {
    context.hidden.push(source())
    return true
  }
  // A team's `[member]` encloses nothing.
  if (isForMembers(name, settings) && (name.includes('/') || /\][^[\s]|\]\s+[^[\s]|\]\s*\[(?!\/)/.test(source()))) {
    context.isForMembers = true
    context.warn(membersOnlyWarning(name))
  }
  return false
}

/** Only the rendered page shows what the element really put out. */
function noteUnresolved({kind, name}: BuilderElement, context: Context): void {
  context.unresolved.add(kind === 'shortcode' ? `[${name}` : `<!-- wp:${name}`)
}

/** The element's source in an `html` block. */
export function keepToRebuild(item: BuilderElement, purpose: Purpose, context: Context): string {
  const {kind, name} = item
  noteUnresolved(item, context)
  const object = context.toRebuild(item.source(), name, purpose)
  if (purpose === 'other') context.warn(unhandledWarning(kind, name, 'It is kept in an html block.'))
  return context.slot(() => [asBlock(object)])
}

const joined = (inner: string | string[]): string => (Array.isArray(inner) ? inner.join('') : inner)

function innerWithin(item: BuilderElement, within: Context['within'], context: Context): string | string[] {
  const outer = context.within
  context.within = within ?? (outer === 'form' ? outer : undefined)
  const inner = item.inner()
  context.within = outer
  return inner
}

/** The parts that the element's own markup does not show already. */
function withoutRepeats(parts: Part[], html: string, isRendered: boolean): Part[] {
  if (!parts.length || !html) return parts
  const spelling = (text: string): string => ` ${wordsOf(htmlToText(text.replaceAll('<', ' <'))).join(' ')} `
  let shown: string | undefined
  const isNew = (part: Part): boolean => {
    if ('url' in part) return !isRendered && !html.includes(part.url)
    if ('images' in part) return !isRendered || part.kind === 'background' || !html.includes('<img')
    if (!('html' in part)) return !isRendered
    if (!isRendered) return true
    shown ??= spelling(html)
    return !part.isGuess && part.kind !== 'figure' && !shown.includes(spelling(part.html))
  }
  return parts.filter(isNew)
}

/** The values that are one word of a fixed choice. */
function choicesIn(settings: Fields): string {
  const values = settingsFor('choice', settings).map(([, value]) => asText(value))
  return values.join(' ')
}

/** A column's title and a section's label are their names in the editor. */
function isEditorsName({setting}: Part, name: ElementName): boolean {
  const words = setting.words.join()
  if (words === 'title') return name.is('rowOrColumn') && !name.is('pricing')
  return (words === 'label' || words === 'name') && (name.is('rowOrColumn') || name.is('container'))
}

function writeEmpty(item: BuilderElement, {name, choices, context}: Owner): string {
  const nothing = wrap('div', '')
  if (name.is('divider')) {
    const isInvisible = /invisible|none|no.?line|spac/.test(choices()) || item.settings.show_divider === 'off'
    return isInvisible ? nothing : '<hr>'
  }
  if (name.is('spacing')) return item.kind === 'shortcode' && name.is('inlineMark') ? '' : nothing
  if (name.is('column') || name.is('container')) return nothing
  // An element that takes its content from elsewhere says so. Others were emptied in the editor.
  const refersElsewhere = settingsFor('reference', item.settings).some(([, value]) => value)
  const isSimple = (name.is('simple') || name.words.at(-2) === 'social') && !item.settings.__dynamic__
  if (!refersElsewhere && (isSimple || name.is('wrapper'))) return nothing
  return keepToRebuild(item, settingsFor('filter', item.settings).length ? 'listing' : 'other', context)
}

function writeTablePart(item: BuilderElement, name: ElementName, context: Context): string | undefined {
  if (context.within === 'row' && name.is('tableCell'))
    return wrap(name.words.at(-1) === 'th' ? 'th' : 'td', joined(innerWithin(item, undefined, context)))
  return name.is('tableRow') ? wrap('tr', joined(innerWithin(item, 'row', context))) : undefined
}

/** The id that a link within the page may lead to. */
function anchorOf(name: ElementName, settings: Fields): string {
  const stated = settings._element_id ?? settings.el_id ?? settings.module_id ?? settings.menu_anchor ?? settings.anchor
  return asText(stated ?? (name.is('linkTarget') ? (settings.id ?? settings.name) : ''))
}

/** Whether the items of a list are in its own settings, as those of a gallery that is called a portfolio. */
function holdsOwnItems({parts}: Content): boolean {
  return hasKind(parts, 'images') || ofKind(parts, 'items').some(({items}) => items.some(({parts}) => parts.length > 1))
}

function writeOwnContent(item: BuilderElement, content: Content, inner: string | string[], owner: Owner): string {
  const {name, missing, context} = owner
  const own = content.parts.filter((part) => !isEditorsName(part, name))
  const parts = withoutRepeats(own, joined(inner), item.isRendered ?? false)
  const written = writeContent({...content, parts}, inner, owner)
  const html = parts.length ? withEdges(written) : written
  if (missing.length) {
    // With its content, the source would repeat a whole section.
    const source = hasContent(joined(inner)) ? `${item.name}: attachment ${missing.join(', ')}` : item.source()
    return html + missingAttachments(missing, source, context)
  }
  if (!hasContent(html)) return own.length ? html : writeEmpty(item, owner)
  noteUnresolved(item, context)
  return html
}

/** Rows and cells that an element holds need a table around them. */
function tableIn(item: BuilderElement, context: Context): string {
  const html = joined(innerWithin(item, 'table', context))
  return html.includes('<td') && !html.includes('<table') ? wrap('table', html) : html
}

function writeElement(item: BuilderElement, name: ElementName, settings: Fields, context: Context): string {
  const content = readSettings(settings, name)
  const purpose = purposeOf(name, settings, content)
  // A form's fields are part of the form, and a cart's blocks part of the cart.
  const isWhole = purpose === 'form' || (purpose === 'shop' && item.kind === 'block')
  const isTable = !isWhole && item.kind === 'shortcode' && name.is('table')
  const inner = isTable ? tableIn(item, context) : innerWithin(item, isWhole ? 'form' : undefined, context)
  const innerHtml = joined(inner)
  if (context.within === 'form' && !isPlainContent(name, content)) return innerHtml

  const owner: Owner = {name, choices: () => choicesIn(settings), context, richText: item.richText, missing: []}
  const needsRebuilding = isWhole ? !innerHtml.includes('<form') : !hasContent(innerHtml) && !holdsOwnItems(content)
  if (!purpose || !needsRebuilding) return writeOwnContent(item, content, inner, owner)
  const parts = withoutRepeats(introductionIn(content.parts, settings), innerHtml, item.isRendered ?? false)
  const html = writeContent({...content, parts}, isWhole ? innerHtml : '', {...owner, name: NAMELESS})
  return withEdges(html + keepToRebuild(item, purpose, context))
}

/** Converts an element that has no rule of its own, by what its name and its settings look like. */
export function writeByShape(item: BuilderElement, context: Context): string {
  const name = describeElement(item.name.replace(/^(core|elementor)\//, ''))
  const isInTable = context.within === 'table' || context.within === 'row'
  const tablePart = isInTable ? writeTablePart(item, name, context) : undefined
  if (tablePart !== undefined) return tablePart
  // The settings of WordPress's own dynamic blocks say what to show, and hold no content.
  const isDynamic = item.name.startsWith('core/') && !item.isRendered && !item.hasChildren
  if (isDynamic && !context.within) return keepToRebuild(item, purposeOf(name, item.settings) ?? 'other', context)
  const settings = asFields(unpack(item.settings))
  const html = writeElement(item, name, settings, context)
  const id = anchorOf(name, settings)
  const isColumn = name.is('column') && !item.isRendered
  return id || isColumn ? element('div', {id, class: isColumn ? 'column' : ''}, html) : html
}
