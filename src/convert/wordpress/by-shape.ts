import {htmlToText} from '../../lib/html-text.ts'
import {element} from '../../lib/markup.ts'
import {nameWords, wordsOf} from '../../lib/text.ts'
import {asFields, asText, type Fields, memoize} from '../../lib/values.ts'
import type {Context} from '../context.ts'
import {withEdges} from '../edges.ts'
import {asBlock} from '../flow.ts'
import {handlerAdvice} from '../handlers.ts'
import {type Purpose, toRebuild} from '../rebuild.ts'
import {isForMembers, isHidden, membersOnlyWarning} from '../visibility.ts'
import {hasContent, missingAttachments, wrap} from './markup.ts'
import {type Content, ofKind, type Part, type Setup} from './settings/parts.ts'
import {countsItems, purposeOf} from './settings/purpose.ts'
import {readSettings} from './settings/read.ts'
import {unpack} from './settings/unpack.ts'
import {writeContent} from './settings/write.ts'

/** A shortcode, a block or a widget. */
export interface BuilderElement {
  kind: 'shortcode' | 'block' | 'widget'
  name: string
  settings: Fields
  /** As it is stored. */
  source(): string
  /** Its content as HTML. A list holds a panel for each of its repeated items. */
  inner(): string | string[]
  /** Adds paragraphs to a text, and expands its shortcodes. */
  richText(text: string): string
  /** It has saved its own markup, which shows most of what its settings say. */
  isRendered?: boolean
  hasChildren?: boolean
}

const COLUMN = /\b(col|column|(one|two|three|four|five) (half|third|fourth|quarter|fifth|sixth)s?)( (inner|last|\d+))*$/
const LAYOUT =
  /(row|columns?|\bcol|section|container|wrap(per)?|\bgroup|inner|cell|flexbox|div block|text ?block|\btext|layout|box|\bfull)( \d+)?$/
const DIVIDER = /divider|separator|\b(hr|rule|line)\b/
const NO_CONTENT =
  /\bspac(e|er|ing)\b|\bgap\b|\bclear|\bbr\b|icons?$|awesome|scroll (to )?top|anchor|\bshape\b|placeholder|padding|break\b|\bmore$/

const wordsIn = memoize((name) => nameWords(name.replace(/^(core|elementor)\//, '')).join(' '))

/** Deals with what visitors did not see. True: it is left out. */
export function isLeftOut(
  {name, settings, source}: Pick<BuilderElement, 'name' | 'settings' | 'source'>,
  context: Context,
): boolean {
  if (isHidden(settings)) {
    context.hidden.push(source())
    return true
  }
  // A team's `[member]` encloses nothing.
  if (isForMembers(name, settings) && (name.includes('/') || /\][^[\s]|\]\s+[^[\s]|\]\s*\[(?!\/)/.test(source())))
    context.warn(membersOnlyWarning(name))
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
  const object = toRebuild(item.source(), name, purpose, context)
  if (purpose === 'other')
    context.warn({
      code: `unknown-${kind}`,
      name,
      message: `The ${kind} ${kind === 'shortcode' ? `[${name}]` : name} has no built-in conversion.`,
      advice: handlerAdvice(kind, name),
      detail: 'It is kept in an html block.',
    })
  return context.slot(() => [asBlock(object)])
}

function innerWithin(item: BuilderElement, within: Context['within'], context: Context): string | string[] {
  const outer = context.within
  context.within = within ?? (outer === 'form' ? outer : undefined)
  const inner = item.inner()
  context.within = outer
  return inner
}

/** Without what the element's own markup shows already. */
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

/** The settings that are one word of a fixed choice. */
function choicesIn(settings: Fields): string {
  const isChoice = (key: string): boolean => /type|style|colou?r|variant|status|class|repeat|size|skin|css/i.test(key)
  return Object.entries(settings)
    .flatMap(([key, value]) => (isChoice(key) ? asText(value) : []))
    .join(' ')
}

/** A form, a list of posts or a shop's part keeps the words that introduce it. */
function introductionOf({parts, titleTag}: Content, settings: Fields): Content {
  // Beside an id, a title names the form for editors.
  const isLabelled = 'id' in settings
  const isIntroduction = ({words}: Part): boolean =>
    words.length < 3 && /^((sub)?(title|heading)|description)$/.test(words.at(-1) ?? '')
  return {parts: isLabelled ? [] : ofKind(parts, 'title', 'subtitle', 'text').filter(isIntroduction), titleTag}
}

function writeEmpty(item: BuilderElement, name: string, choices: string, context: Context): string {
  if (DIVIDER.test(name)) {
    const isInvisible = /invisible|none|no.?line|spac/.test(choices) || item.settings.show_divider === 'off'
    return isInvisible ? wrap('div', '') : '<hr>'
  }
  if (NO_CONTENT.test(name)) return item.kind === 'shortcode' && /icon|anchor/.test(name) ? '' : wrap('div', '')
  const namesSomething = Object.entries(item.settings).some(
    ([key, value]) => value && /^(id|alias|slug|(template|post)_?id)$/i.test(key),
  )
  const isEmptyLayout =
    COLUMN.test(name) || /\b(row|column|section|container)$/.test(name) || (LAYOUT.test(name) && !namesSomething)
  // Its text was emptied in the editor. One that takes it from elsewhere says so.
  const isEmptied =
    /(heading|paragraph|buttons?|image|image gallery|social \w+)$/.test(name) &&
    !namesSomething &&
    !item.settings.__dynamic__
  if (isEmptyLayout || isEmptied) return wrap('div', '')
  return keepToRebuild(item, countsItems(item.settings) ? 'listing' : 'other', context)
}

function writeTablePart(item: BuilderElement, name: string, context: Context): string | undefined {
  const cell = context.within === 'row' && /\b(cell|td|th|col|column)$/.exec(name)?.[1]
  if (cell) return wrap(cell === 'th' ? 'th' : 'td', [innerWithin(item, undefined, context)].flat().join(''))
  return /\b(row|tr)$/.test(name) ? wrap('tr', [innerWithin(item, 'row', context)].flat().join('')) : undefined
}

/** The id that a link within the page may lead to. */
function anchorOf(name: string, settings: Fields): string {
  const stated = settings._element_id ?? settings.el_id ?? settings.module_id ?? settings.menu_anchor ?? settings.anchor
  return asText(stated ?? (/anchor|section|row|container/.test(name) ? (settings.id ?? settings.name) : ''))
}

function writeFound(item: BuilderElement, name: string, settings: Fields, context: Context): string {
  const setup: Setup = {name, choices: choicesIn(settings), context, richText: item.richText, missing: []}
  const content = readSettings(settings, name)
  const purpose = purposeOf(name, settings)
  const isTable = item.kind === 'shortcode' && /table$/.test(name)
  const withinTable = isTable ? 'table' : undefined
  // A form's fields are part of the form, and a cart's blocks part of the cart.
  const isWhole = purpose === 'form' || (purpose === 'shop' && item.kind === 'block')
  const inner = innerWithin(item, isWhole ? 'form' : withinTable, context)
  const innerHtml = [inner].flat().join('')
  const hasInner = hasContent(innerHtml)
  if (context.within === 'form') return innerHtml

  const holdsOwnItems =
    ofKind(content.parts, 'pictures').length > 0 ||
    ofKind(content.parts, 'items').some(({items}) => items.some(({parts}) => parts.length > 1))
  if (purpose && isWhole && !innerHtml.includes('<form'))
    return (
      writeContent(introductionOf(content, settings), innerHtml, {...setup, name: ''}) +
      keepToRebuild(item, purpose, context)
    )
  if (purpose && !hasInner && !holdsOwnItems)
    return (
      writeContent(introductionOf(content, settings), '', {...setup, name: ''}) + keepToRebuild(item, purpose, context)
    )

  const body = isTable && innerHtml.includes('<td') && !innerHtml.includes('<table') ? wrap('table', innerHtml) : inner
  // A column's title and a section's label are their names in the editor.
  const isEditorsName = ({words}: Part): boolean =>
    (/\b(row|col|column)$/.test(name) && !/pric/.test(name) && words.join() === 'title') ||
    (/\b(row|col|column|section|container)$/.test(name) && /^(label|name)$/.test(words.join()))
  const own = content.parts.filter((part) => !isEditorsName(part))
  const parts = withoutRepeats(own, innerHtml, item.isRendered ?? false)
  const html = writeContent({...content, parts}, body, setup)
  if (setup.missing.length) {
    // With its content, the source would repeat a whole section.
    const source = hasInner ? `${item.name}: attachment ${setup.missing.join(', ')}` : item.source()
    return html + missingAttachments(setup.missing, source, context)
  }
  if (!hasContent(html)) return own.length ? html : writeEmpty(item, name, setup.choices, context)
  noteUnresolved(item, context)
  return parts.length ? withEdges(html) : html
}

/** Converts an element that has no rule of its own, by what its name and its settings look like. */
export function writeByShape(item: BuilderElement, context: Context): string {
  const name = wordsIn(item.name)
  const tablePart = context.within && context.within !== 'form' ? writeTablePart(item, name, context) : undefined
  if (tablePart !== undefined) return tablePart
  // The settings of WordPress's own dynamic blocks say what to show, and hold nothing of it.
  const isDynamic = item.name.startsWith('core/') && !item.isRendered && !item.hasChildren
  if (isDynamic && !context.within) return keepToRebuild(item, purposeOf(name, item.settings) ?? 'other', context)
  const settings = asFields(unpack(item.settings))
  const html = writeFound(item, name, settings, context)
  const id = anchorOf(name, settings)
  const isColumn = COLUMN.test(name) && !item.isRendered
  return id || isColumn ? element('div', {id, class: isColumn ? 'column' : ''}, html) : html
}
