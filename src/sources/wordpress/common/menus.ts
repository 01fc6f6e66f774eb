import {parse} from '@wordpress/block-serialization-default-parser'
import {Parser} from 'htmlparser2'
import {asText, lookUp} from '../../../lib/values.ts'
import type {Body, Extended, Menu, MenuItem} from '../site.ts'
import {optionalId, plainText} from './values.ts'

export interface ClassicItem extends Extended {
  kind: 'menuItem'
  id: string
  parentId?: string
  order: number
  title: string
  url: string
  /** `post_type`, `taxonomy`, `custom` or `post_type_archive`. */
  type: string
  objectId?: string
  newTab: boolean
}

export interface ClassicMenu {
  id: string
  name: string
  items: ClassicItem[]
}

/** A block theme's menu, which is a post of the type `wp_navigation`. */
export interface BlockMenu extends Pick<Menu, 'id' | 'name' | 'isPublic'> {
  content: Body
}

const TARGET_KINDS: Record<string, 'post' | 'term'> = {post_type: 'post', taxonomy: 'term'}

/** An item whose parent is missing, or in a circle, stands at the top. */
function classicTree(flat: ClassicItem[]): MenuItem[] {
  const sorted = flat.toSorted((a, b) => a.order - b.order || Number(a.id) - Number(b.id))
  const placed = new Set<ClassicItem>()
  function build(item: ClassicItem): MenuItem[] {
    if (placed.has(item)) return []
    placed.add(item)
    const {title, url, type, objectId: id, newTab, fields} = item
    const kind = lookUp(TARGET_KINDS, type)
    const items = sorted.filter(({parentId}) => parentId === item.id).flatMap(build)
    return [{title, url, newTab, fields, target: kind && id ? {kind, id} : undefined, items}]
  }
  const roots = sorted.filter(({parentId}) => !sorted.some(({id}) => id === parentId))
  return [...roots.flatMap(build), ...sorted.flatMap(build)]
}

function blockTargetKind(kind: unknown): 'post' | 'term' | undefined {
  if (kind === 'custom') return undefined
  return kind === 'taxonomy' ? 'term' : 'post'
}

function fromBlocks(blocks: ReturnType<typeof parse>, home: string): MenuItem[] {
  return blocks.flatMap(({blockName, attrs, innerBlocks, innerHTML}): MenuItem[] => {
    const items = fromBlocks(innerBlocks, home)
    const title = plainText(attrs?.label ?? attrs?.service)
    if (blockName === 'core/page-list') return [{title: '', url: '', listsPages: true, items: []}]
    if (blockName === 'core/home-link') return [{title: title || 'Home', url: `${home}/`, items}]
    if (!attrs?.url && !/^core\/navigation-/.test(blockName ?? '')) return [...fromMarkup(innerHTML), ...items]
    const id = optionalId(attrs?.id)
    const kind = blockTargetKind(attrs?.kind)
    const target = id && kind ? {kind, id} : undefined
    return [{title, url: asText(attrs?.url), newTab: attrs?.opensInNewTab === true, target, items}]
  })
}

function fromMarkup(html: string): MenuItem[] {
  const root: MenuItem = {title: '', url: '', items: []}
  const open = [root]
  let link: MenuItem | undefined
  // A link's description follows its label.
  let isDescription = false
  new Parser({
    onopentag(name, {href = '', target, class: classes = ''}) {
      isDescription ||= /__description\b/.test(classes)
      const parent = open.at(-1) ?? root
      const item: MenuItem = {title: '', url: '', items: []}
      if (name === 'li' || (name === 'a' && parent === root)) parent.items.push(item)
      if (name === 'li') open.push(item)
      if (name === 'a') link = Object.assign(parent === root ? item : parent, {url: href, newTab: target === '_blank'})
    },
    ontext(text) {
      if (link && !isDescription) link.title += text
    },
    onclosetag(name) {
      if (name === 'li') open.pop()
      if (name === 'a' && link) link.title = link.title.trim()
      if (name === 'a') link = undefined
      if (name === 'a' || name === 'li') isDescription = false
    },
  }).end(html)
  return root.items
}

/** Classic menus are terms and block menus are posts, so a block menu whose id is taken gets a prefix. */
export function toMenus(classicMenus: ClassicMenu[], blockMenus: BlockMenu[], home: string): Menu[] {
  const fromTerms = classicMenus.map(
    ({id, name, items}): Menu => ({kind: 'menu', id, name, isPublic: true, items: classicTree(items)}),
  )
  const fromPosts = blockMenus.map(
    ({id, name, isPublic, content: {stored, rendered = ''}}): Menu => ({
      kind: 'menu',
      id: classicMenus.some((menu) => menu.id === id) ? `navigation-${id}` : id,
      name,
      isPublic,
      items: stored === undefined ? fromMarkup(rendered) : fromBlocks(parse(stored), home),
    }),
  )
  return [...fromTerms, ...fromPosts]
}
