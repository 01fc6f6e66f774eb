import {htmlToBlocks} from '@portabletext/block-tools'
import {compileSchema, defineSchema} from '@portabletext/schema'
import {span} from '../model/portable-text.ts'
import {type Context, type ElementRule, SLOT_TAG} from './context.ts'
import {attribute, collapseSpaces, type HtmlElement, type HtmlNode, isElement, TEXT_NODE} from './dom.ts'
import {type Flow, withoutGroups} from './flow.ts'
import {adoptResult} from './handlers.ts'
import type {Layout} from './layout.ts'
import {collectLinkedNames, noteAnchor, takeAnchors} from './rules/anchors.ts'
import {calloutRule} from './rules/callouts.ts'
import {codeRule} from './rules/code.ts'
import {componentRule} from './rules/components.ts'
import {embedRule} from './rules/embeds.ts'
import {figureRule} from './rules/figures.ts'
import {collectFootnotes, footnoteRule} from './rules/footnotes.ts'
import {formulaRule} from './rules/formulas.ts'
import {unpackGoogleDocs} from './rules/google-docs.ts'
import {imageRule} from './rules/images.ts'
import {layoutRule} from './rules/layout.ts'
import {linkRule} from './rules/links.ts'
import {listRule} from './rules/lists.ts'
import {mediaRule} from './rules/media.ts'
import {hiddenRule, nonContentRule} from './rules/non-content.ts'
import {quoteRule} from './rules/quotes.ts'
import {tableRule} from './rules/tables.ts'
import {tabRule} from './rules/tabs.ts'
import {groupRule, textRule} from './rules/text.ts'
import {widgetRule} from './rules/widgets.ts'
import type {Rule} from './types.ts'
import {wordSet} from './words.ts'

/** From the most particular to the most general. An element that no rule takes is text. */
const RULES: ElementRule[] = [
  hiddenRule,
  componentRule,
  formulaRule,
  embedRule,
  codeRule,
  nonContentRule,
  footnoteRule,
  tabRule,
  widgetRule,
  calloutRule,
  imageRule,
  mediaRule,
  layoutRule,
  figureRule,
  tableRule,
  listRule,
  quoteRule,
  linkRule,
  groupRule,
]

/** Without attributes, these elements can only be text. They are most of a body, so they skip the rules. */
const TEXT_TAGS = wordSet('p br strong b em i span code h1 h2 h3 h4 h5 h6')

const schema = compileSchema(defineSchema({}))

function convertNode(node: HtmlNode, context: Context): Flow {
  if (node.nodeType === TEXT_NODE) {
    const text = collapseSpaces(node.nodeValue ?? '')
    return [span(text, takeAnchors(text, context))]
  }
  if (!isElement(node)) return []
  const tag = {element: node, name: node.localName, hasClass: node.hasAttribute('class')}
  if (tag.name === SLOT_TAG) return context.slots[Number(attribute(node, 'data-slot'))]?.() ?? context.flow(node)
  if (!node.hasAttributes() && TEXT_TAGS.has(tag.name)) return textRule(tag, context)
  noteAnchor(tag, context)
  for (const rule of RULES) {
    const flow = rule(tag, context)
    if (flow) return flow
  }
  return textRule(tag, context)
}

/**
 * block-tools offers each node to the rules. Its preprocessors would first rewrite whitespace (in code and CJK text
 * too), drop images in list items and run slow XPath queries, so it is shown a page with one opaque node, and the
 * rule for that node hands it the real tree. Its last step flattens nested rich text, so the result bypasses that step.
 */
function layoutWithRules(body: HtmlElement, userRules: Rule[], context: Context): Layout {
  const root = {nodeType: 0, childNodes: []}
  const page = {
    body: {childNodes: [root]},
    evaluate: () => ({snapshotLength: 0, iterateNext: () => null}),
  } as unknown as Document

  let layout: Layout = []
  const rule: Rule = {
    deserialize(node, next, block) {
      if (Object.is(node, root)) {
        context.dispatch = (child) => next(child as unknown as Node) as Flow
        layout = context.layout(body)
        return []
      }
      const flatNext: typeof next = (nodes) => (nodes ? withoutGroups(next(nodes) as Flow) : undefined)
      for (const userRule of userRules) {
        const result = userRule.deserialize(node, flatNext, block)
        if (result != null) return adoptResult(result, context)
      }
      return convertNode(node as unknown as HtmlNode, context)
    },
  }
  htmlToBlocks('', schema, {parseHtml: () => page, rules: [rule]})
  return layout
}

export function htmlToLayout(html: string, context: Context): Layout {
  const body = context.parse(html)
  if (/\bdoc-content\b|\blst-kix_/.test(html)) unpackGoogleDocs(body)
  if (/footnote|endnote|ftnt?\d/i.test(html)) collectFootnotes(body, context)
  if (html.includes('#')) collectLinkedNames(body, context)

  const {rules} = context.options
  if (rules?.length) return layoutWithRules(body, rules, context)
  context.dispatch = (node) => convertNode(node, context)
  return context.layout(body)
}
