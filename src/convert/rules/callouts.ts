import {withoutEmpty} from '../../lib/values.ts'
import type {ElementRule} from '../context.ts'
import {attribute, children, classTest, find, type HtmlElement, named, textOf} from '../dom.ts'
import {BUILT_IN, standAlone} from '../flow.ts'
import {classifier} from '../words.ts'

const HOLDERS = new Set(['div', 'aside', 'section', 'blockquote', 'p', 'figure'])
const isCallout = classTest(
  '(?:[\\w-]+-)?(?:callout|admonition|alert|notice)(?:-(?:box|card|block))?|(?:info|note|tip|warning)-?box|note|tip|warning|caution|danger',
)
const isTitle = classTest('[\\w-]*(?:title|heading)[\\w-]*')
const isDismissal = classTest('[\\w-]*(?:dismiss|close)[\\w-]*')
/** From the strongest to the mildest. */
const TONES = {
  danger: {anywhere: 'danger dangerous error errors red'},
  warning: {anywhere: 'warning warnings caution attention yellow orange'},
  important: {anywhere: 'important'},
  tip: {anywhere: 'tip hint hints'},
  success: {anywhere: 'success successful green'},
  info: {anywhere: 'info information informational blue'},
}
const describeTone = classifier(TONES, 'box block card text alert note notice callout admonition message')

/** The tone that a callout's classes, name or choices tell. */
export function toneIn(words: string): string {
  const {is} = describeTone(words)
  return (Object.keys(TONES) as (keyof typeof TONES)[]).find(is) ?? 'note'
}

/** A title is plain text, so a heading with a link or an image stays in the content. */
function titleIn(element: HtmlElement): HtmlElement | undefined {
  return children(element)
    .slice(0, 2)
    .find((child) => isTitle(child) && !find(child, named('a', 'img')))
}

export const calloutRule: ElementRule = ({element, name, hasClass}, context) => {
  if (!hasClass || !HOLDERS.has(name) || !isCallout(element) || !textOf(element)) return undefined
  // Builders wrap a callout in further elements of its name.
  if (find(element, (inner) => isCallout(inner) && HOLDERS.has(inner.localName) && textOf(inner) === textOf(element)))
    return undefined
  const title = titleIn(element)
  title?.remove()
  find(element, (inner) => isDismissal(inner) && inner.localName === 'button')?.remove()
  const tone = attribute(element, 'data-tone') || toneIn(attribute(element, 'class'))
  const fields = withoutEmpty({tone, title: textOf(title), content: context.content(element)})
  return standAlone([{_type: 'callout', ...fields, [BUILT_IN]: true}])
}
