import {schemeOf} from '../lib/markup.ts'
import {withoutPrivateSettings} from '../lib/secrets.ts'
import {shorten} from '../lib/text.ts'
import {identityOf, type Warning} from '../lib/warning.ts'
import type {TypedObject} from '../model/portable-text.ts'
import {childNodes, type HtmlElement, type HtmlNode} from './dom.ts'
import {hasEdges, takeEdges} from './edges.ts'
import {asBlock, asGroup, type Flow, isSelfContained, toLayout, withoutGroups} from './flow.ts'
import {type Layout, writeFlatBody} from './layout.ts'
import {checkNesting} from './limits.ts'
import {parseWithJsdom} from './tree/jsdom.ts'
import {parseLight} from './tree/light-tree.ts'
import type {ConvertOptions} from './types.ts'

/** An element, with what nearly every rule asks about it read once. */
export interface Tag {
  element: HtmlElement
  name: string
  hasClass: boolean
}

/** A built-in rule. It returns undefined to leave the element to the next rule. */
export type ElementRule = (tag: Tag, context: Context) => Flow | undefined

/** What an element that only the old site can run is for. */
export type Purpose = 'form' | 'listing' | 'shop' | 'other'

const SUBJECTS = {form: 'A form', listing: 'A list of posts or other items', shop: 'A part of the shop'}

export const SLOT_TAG = 'replatform-slot'

/** The state of one conversion. */
export class Context {
  readonly options: ConvertOptions
  readonly warnings: Warning[] = []
  /** Annotations by their provisional key. They join their blocks once the blocks are final. */
  readonly annotations = new Map<string, TypedObject>()
  /** The note that each footnote marker points at. */
  readonly footnotes = new Map<HtmlElement, HtmlElement>()
  readonly slots: (() => Flow)[] = []
  /** Names of the user's block objects. */
  blockObjects: ReadonlySet<string> = new Set()
  /** The opening markup of each shortcode and block that only WordPress can render, such as `[gallery`. */
  readonly unresolved = new Set<string>()
  /** The source of each element that the site hid from everyone. */
  readonly hidden: string[] = []
  /** The URLs of the background images that are in the body already. */
  readonly backgrounds = new Set<string>()
  /** `linked`: the ids that links within the page lead to. `waiting`: the ids that the next text will carry. */
  readonly anchors = {linked: new Set<string>(), waiting: [] as string[]}
  /** The label of each tab's panel. */
  readonly tabLabels = new Map<HtmlElement, HtmlElement>()
  /** What the shortcode or block that is being written lies in. */
  within: 'form' | 'table' | 'row' | undefined
  hasNumberedList = false
  isForMembers = false
  listLevel = 0
  /** Offers a node to every rule. */
  dispatch: (node: HtmlNode) => Flow = () => []
  readonly #warned = new Set<string>()
  /** The last node of each builder's element that has no wrapper, by its first node. */
  readonly #edges = new Map<HtmlNode, HtmlNode>()
  #depth = 0

  constructor(options: ConvertOptions) {
    this.options = options
  }

  /** The built-in rules need little of a DOM, and are several times faster without jsdom. */
  parse(html: string): HtmlElement {
    const body = this.options.rules?.length ? parseWithJsdom(html) : parseLight(html).body
    if (hasEdges(html)) takeEdges(body, this.#edges)
    return body
  }

  /** Converts `nodes`, or the children of one node, and keeps the groups and columns among them. */
  flowWithGroups(nodes: HtmlNode | HtmlNode[]): Flow {
    checkNesting(this.#depth++)
    const flow: Flow = []
    let open: {start: number; last: HtmlNode} | undefined
    for (const node of Array.isArray(nodes) ? nodes : childNodes(nodes)) {
      const last = this.#edges.get(node)
      if (last) open = {start: flow.length, last}
      for (const item of this.dispatch(node)) flow.push(item)
      if (node === open?.last && flow.slice(open.start).every(isSelfContained))
        flow.push(...asGroup(toLayout(flow.splice(open.start))))
    }
    this.#depth--
    return flow
  }

  flow(nodes: HtmlNode | HtmlNode[]): Flow {
    return withoutGroups(this.flowWithGroups(nodes))
  }

  flowOfHtml(html: string): Flow {
    return this.flow(this.parse(html))
  }

  /** The layout of a body or a column, where lists start afresh. */
  layout(nodes: HtmlNode | HtmlNode[]): Layout {
    const {listLevel} = this
    this.listLevel = 0
    const layout = toLayout(this.flowWithGroups(nodes))
    this.listLevel = listLevel
    return layout
  }

  /** The content of a field, such as a table's cell. */
  content(nodes: HtmlNode | HtmlNode[]): TypedObject[] {
    return writeFlatBody(this.layout(nodes))
  }

  /** Markup that stands in for a result, so that the result passes by the HTML parser untouched. */
  slot(produce: () => Flow): string {
    return `<${SLOT_TAG} data-slot="${this.slots.push(produce) - 1}"></${SLOT_TAG}>`
  }

  annotate(definition: TypedObject): string {
    const key = `\0${this.annotations.size}`
    this.annotations.set(key, definition)
    return key
  }

  resolve(url: string): string {
    const clean = url.trim().replace(/[\t\r\n]/g, '')
    if (!clean || clean.startsWith('#') || schemeOf(clean)) return clean
    const {baseUrl} = this.options
    if (baseUrl && URL.canParse(clean, baseUrl)) return new URL(clean, baseUrl).href
    return clean.startsWith('//') ? `https:${clean}` : clean
  }

  warn(warning: Warning): void {
    const identity = identityOf(warning)
    if (!this.#warned.has(identity)) this.warnings.push(warning)
    this.#warned.add(identity)
  }

  /** An `html` block that says what it was. The three usual purposes are reported here, each as one cause. */
  toRebuild(source: string, name: string, purpose: Purpose): TypedObject {
    if (purpose !== 'other')
      this.warn({
        code: 'to-rebuild',
        name: purpose,
        message: `${SUBJECTS[purpose]} needs the old site to run.`,
        advice: 'Rebuild it in the new site. The html block in its place has its `name` and `purpose`.',
        detail: name,
      })
    return {_type: 'html', html: withoutPrivateSettings(source), name, purpose}
  }

  /** The last resort: the markup itself, with a warning. */
  keepAsHtml(markup: string, name: string): Flow {
    const html = withoutPrivateSettings(markup)
    this.warn({
      code: 'kept-as-html',
      name,
      message: `A <${name}> element has no Portable Text form, so its markup is kept in an html block.`,
      advice: 'Rebuild it in the new site, or convert it with a rule of your own (the `rules` option).',
      detail: shorten(html),
    })
    return [asBlock({_type: 'html', html})]
  }
}
