import {shorten} from '../../lib/text.ts'
import {span} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {attribute, classTest, closest, find, type HtmlElement, named, textOf} from '../dom.ts'
import {asBlock, type Flow} from '../flow.ts'
import {hideEverywhere} from '../visibility.ts'
import {wordSet} from '../words.ts'
import {playlist} from './media.ts'

const NEVER_SHOWN = wordSet('style template title meta link base xml rp noembed noframes datalist')
const NO_TEXT_FORM = wordSet('select textarea canvas math map')
const EMBED_LOADERS =
  /^(?:https?:)?\/\/[\w.-]*\b(?:twitter|x|instagram|tiktok|facebook|bsky|reddit|redditmedia|vimeo|wordpress|threads)\.\w+\/|\/wp-embed/

const isScreenReaderText = classTest(
  '[\\w-]*(?:screen-?reader(?:-text|-only)?|sr-only|visually-?hidden|screen-only|assistive-text)|show-for-sr',
)
const isNotionCheckbox = classTest('checkbox-on|checkbox-off')

function script(element: HtmlElement, context: Context): Flow {
  const source = attribute(element, 'src')
  if (attribute(element, 'class').includes('wp-playlist-script')) return playlist(element, context)
  if (EMBED_LOADERS.test(source) || /json/.test(attribute(element, 'type')) || (!source && !textOf(element))) return []
  // In a rendered page an inline script is the theme's or a plugin's; in stored content the author put it there.
  if (source || context.options.from === 'wordpress') return context.keepAsHtml(element.outerHTML, 'script')
  context.warn({
    code: 'script-left-out',
    message: 'An inline script was left out.',
    advice: 'If the page needs what it did, rebuild that in the new site.',
    detail: shorten(textOf(element), 300),
  })
  return []
}

function isIcon(svg: HtmlElement): boolean {
  const isLabel = closest(svg, named('a', 'button', 'summary')) !== undefined
  return isLabel || attribute(svg, 'aria-hidden') === 'true' || attribute(svg.parentElement, 'class').includes('icon')
}

/** A fold's plus sign, and Medium's hint on an image. */
function isControl(element: HtmlElement): boolean {
  const classes = attribute(element, 'class')
  if (classes.includes('speechify-ignore'))
    return attribute(element.parentElement, 'role') === 'button' && !element.firstElementChild
  return classes.includes('icon') && attribute(element, 'aria-hidden') === 'true' && /^[+−-]$/.test(textOf(element))
}

export const hiddenRule: ElementRule = ({element, hasClass}, context) => {
  const classes = hasClass ? attribute(element, 'class') : ''
  if (!classes.includes('hid') || !hideEverywhere(classes.split(/\s+/))) return undefined
  context.hidden.push(element.outerHTML)
  return []
}

/** What is not there for readers, and what has no form but its markup. */
export const nonContentRule: ElementRule = ({element, name, hasClass}, context) => {
  if (NEVER_SHOWN.has(name)) return []
  // A static site's template tag, which stood on a line of its own.
  const templateTag = name === 'div' && element.getAttribute('data-template-tag')
  if (templateTag) return [asBlock({_type: 'html', html: templateTag})]
  if (name === 'script') return script(element, context)
  if (name === 'svg') return isIcon(element) ? [] : context.keepAsHtml(element.outerHTML, name)
  if (name === 'input') {
    const type = attribute(element, 'type')
    if (type === 'checkbox') return [span(element.hasAttribute('checked') ? '☑ ' : '☐ ')]
    return type === 'hidden' ? [] : context.keepAsHtml(element.outerHTML, name)
  }
  // Some frameworks wrap the whole page in a form.
  if (name === 'form' && !find(element, named('main', 'article', 'h1')))
    return [asBlock(context.toRebuild(element.outerHTML, name, 'form'))]
  if (NO_TEXT_FORM.has(name)) return context.keepAsHtml(element.outerHTML, name)
  if (name === 'button' && /^copy( code| to clipboard)?$/i.test(textOf(element))) return []
  if (!hasClass) return undefined
  if (isControl(element)) return []
  if (isNotionCheckbox(element)) return [span(attribute(element, 'class').includes('checkbox-on') ? '☑ ' : '☐ ')]
  return isScreenReaderText(element) ? [] : undefined
}
