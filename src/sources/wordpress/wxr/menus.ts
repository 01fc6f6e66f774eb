import {htmlToText} from '../../../lib/html-text.ts'
import {addTo, asText} from '../../../lib/values.ts'
import {type ClassicItem, classicTree, navigationId, navigationTree} from '../common/menus.ts'
import {optionalId} from '../common/values.ts'
import type {Menu} from '../site.ts'
import type {Extender} from './items.ts'
import {usedTerms} from './terms.ts'
import {type Card, type Catalogue, metaOf, value} from './wxr-index.ts'

/** A classic menu's item, and the slugs of the menus that hold it. */
function toMenuItem(card: Card, catalogue: Catalogue, plugins: Extender): {item: ClassicItem; menus: string[]} {
  const record = catalogue.record(card)
  const meta = metaOf(record)
  const text = (name: string): string => asText(meta[`_menu_item_${name}`])
  const item: ClassicItem = {
    kind: 'menuItem',
    id: card.id,
    parentId: optionalId(text('menu_item_parent')),
    order: Number(value(record, 'wp:menu_order')) || 0,
    title: htmlToText(value(record, 'title')) || (text('type') === 'post_type_archive' ? text('object') : ''),
    url: text('type') === 'post_type_archive' ? `${catalogue.home}/?post_type=${text('object')}` : text('url'),
    type: text('type'),
    objectId: optionalId(text('object_id')),
    newTab: text('target') === '_blank',
  }
  return {item: plugins.extend(item, record), menus: usedTerms(record, 'nav_menu')}
}

export function readMenus(catalogue: Catalogue, plugins: Extender): Menu[] {
  const itemsByMenu = new Map<string, ClassicItem[]>()
  for (const card of catalogue.ofType('nav_menu_item')) {
    if (card.status !== 'publish' || card.isTooLarge) continue
    const {item, menus} = toMenuItem(card, catalogue, plugins)
    for (const slug of new Set(menus)) addTo(itemsByMenu, slug, item)
  }
  const classic = catalogue.terms.rows
    .filter(({taxonomy}) => taxonomy === 'nav_menu')
    .map(({id, name, slug}): Menu => {
      const items = classicTree(itemsByMenu.get(slug) ?? [])
      return {kind: 'menu', id, name: htmlToText(name), isPublic: true, items}
    })
  const blockBased = catalogue
    .ofType('wp_navigation')
    .filter(({status, isTooLarge}) => status !== 'trash' && !isTooLarge)
    .map((card): Menu => {
      const record = catalogue.record(card)
      const id = navigationId(
        card.id,
        classic.map((menu) => menu.id),
      )
      return {
        kind: 'menu',
        id,
        name: htmlToText(value(record, 'title')),
        isPublic: card.status === 'publish',
        items: navigationTree({stored: value(record, 'content:encoded')}, catalogue.home),
      }
    })
  return [...classic, ...blockBased]
}
