import {parse} from '@wordpress/block-serialization-default-parser'
import {Parser} from 'htmlparser2'
import {htmlToText} from '../../../lib/html-text.ts'
import {asText, lookUp} from '../../../lib/values.ts'
import type {Body, Extended, MenuItem} from '../site.ts'
import {optionalId} from './values.ts'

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

const TARGET_KINDS: Record<string, 'post' | 'term'> = {post_type: 'post', taxonomy: 'term'}

/** An item whose parent is missing, or in a circle, stands at the top. */
export function classicTree(flat: ClassicItem[]): MenuItem[] {
  const sorted = flat.toSorted((a, b) => a.order - b.order || Number(a.id) - Number(b.id))
  const placed = new Set<ClassicItem>()
  function build(item: ClassicItem): MenuItem[] {
    if (placed.has(item)) return []
    placed.add(item)
    const {title, url, type, objectId: id, newTab, fields} = item
    const kind = lookUp(TARGET_KINDS, type)
    return [
      {
        title,
        url,
        newTab,
        fields,
        target: kind && id ? {kind, id} : undefined,
        items: sorted.filter(({parentId}) => parentId === item.id).flatMap(build),
      },
    ]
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
    const title = htmlToText(asText(attrs?.label ?? attrs?.service))
    if (blockName === 'core/page-list') return [{title: '', url: '', listsPages: true, items: []}]
    if (blockName === 'core/home-link') return [{title: title || 'Home', url: `${home}/`, items}]
    if (!attrs?.url && !/^core\/navigation-/.test(blockName ?? '')) return [...fromMarkup(innerHTML), ...items]
    const id = optionalId(attrs?.id)
    const kind = blockTargetKind(attrs?.kind)
    return [
      {
        title,
        url: asText(attrs?.url),
        newTab: attrs?.opensInNewTab === true,
        target: id && kind ? {kind, id} : undefined,
        items,
      },
    ]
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

/** The items of a block theme's menu. */
export function navigationTree({stored, rendered = ''}: Body, home: string): MenuItem[] {
  return stored === undefined ? fromMarkup(rendered) : fromBlocks(parse(stored), home)
}

/** Classic menus are terms and block menus are posts, so the two can have the same id. */
export function navigationId(id: string, classicIds: string[]): string {
  return classicIds.includes(id) ? `navigation-${id}` : id
}
