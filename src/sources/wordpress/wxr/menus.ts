import {addTo, asText} from '../../../lib/values.ts'
import {type BlockMenu, type ClassicItem, toMenus} from '../common/menus.ts'
import {optionalId, plainText} from '../common/values.ts'
import type {ExportPlugins} from '../plugins/site-plugins.ts'
import type {Menu} from '../site.ts'
import type {PostRow, WxrIndex} from './wxr-index.ts'
import {contentOf, metaOf, orderOf, termSlugsOf, titleOf, type XmlRecord} from './xml-record.ts'

function toClassicItem(id: string, record: XmlRecord, home: string): ClassicItem {
  const meta = metaOf(record)
  const text = (name: string): string => asText(meta[`_menu_item_${name}`])
  const isArchive = text('type') === 'post_type_archive'
  return {
    kind: 'menuItem',
    id,
    parentId: optionalId(text('menu_item_parent')),
    order: orderOf(record),
    title: titleOf(record) || (isArchive ? text('object') : ''),
    url: isArchive ? `${home}/?post_type=${text('object')}` : text('url'),
    type: text('type'),
    objectId: optionalId(text('object_id')),
    newTab: text('target') === '_blank',
  }
}

function toBlockMenu({id, status}: PostRow, record: XmlRecord): BlockMenu {
  return {id, name: titleOf(record), isPublic: status === 'publish', content: {stored: contentOf(record)}}
}

export function readMenus(wxr: WxrIndex, plugins: ExportPlugins): Menu[] {
  const itemsBySlug = new Map<string, ClassicItem[]>()
  for (const row of wxr.ofType('nav_menu_item')) {
    if (row.status !== 'publish' || row.isTooLarge) continue
    const record = wxr.record(row)
    const item = plugins.extend(toClassicItem(row.id, record, wxr.home), record)
    for (const slug of new Set(termSlugsOf(record, 'nav_menu'))) addTo(itemsBySlug, slug, item)
  }
  const classicMenus = wxr.terms
    .ofTaxonomy('nav_menu')
    .map(({id, name, slug}) => ({id, name: plainText(name), items: itemsBySlug.get(slug) ?? []}))
  const blockMenus = wxr
    .ofType('wp_navigation')
    .filter(({status, isTooLarge}) => status !== 'trash' && !isTooLarge)
    .map((row) => toBlockMenu(row, wxr.record(row)))
  return toMenus(classicMenus, blockMenus, wxr.home)
}
