import {objectsIn} from '../../../lib/values.ts'
import type {MenuLink, MenuItem as SiteMenu} from '../../../site/items.ts'
import type {Item, Listing, Menu, MenuItem, Site} from '../site.ts'
import {type Context, customFields, find, linkedItem, noteMiss} from './fields.ts'
import {baseOf} from './items.ts'

const ITEMS = {fields: ['items']}

const listsPages = (menu: Menu): boolean => objectsIn(menu.items, (item) => item.listsPages === true).length > 0

/** The public pages, in the order of a block menu's page list. None unless a menu has such a list. */
export async function pagesFor(items: Item[], site: Site): Promise<Listing[]> {
  const pages = items.some((item) => item.kind === 'menu' && listsPages(item)) ? await site.find({type: 'page'}) : []
  return pages
    .filter(({isPublic}) => isPublic)
    .sort((a, b) => (a.order ?? 0) - (b.order ?? 0) || a.title.localeCompare(b.title, 'en'))
}

function linkTo(listing: Listing, {site, types}: Context): Pick<MenuLink, 'url' | 'target'> {
  const {title, isPublic, link, id} = listing
  // A permalink would give away a draft's slug.
  return {url: isPublic ? link : `${site.url}/?p=${id}`, target: {...linkedItem(listing, types), title, isPublic}}
}

function pageLinks(parentId: string | undefined, context: Context): MenuLink[] {
  const {pages} = context
  const isChild = (page: Listing): boolean =>
    parentId ? page.parentId === parentId : !pages.some(({id}) => id === page.parentId)
  return pages
    .filter(isChild)
    .map((page) => ({title: '', ...linkTo(page, context), items: pageLinks(page.id, context)}))
}

function linksOf(item: MenuItem, context: Context): MenuLink[] {
  if (item.listsPages) return pageLinks(undefined, context)
  const {title, url, target, newTab, fields = {}, items} = item
  const listing = target && find(target.kind, target.id, ITEMS, context)
  if (target && !listing)
    context.warnings.push({
      code: 'menu-target-missing',
      message: 'A menu item points at something that the source does not show.',
      advice: 'Choose its target in the Studio, or remove it.',
      detail: title || `Id ${target.id}`,
    })
  const home = context.site.url
  const absoluteUrl = url.startsWith('/') && URL.canParse(url, home) ? new URL(url, home).href : url
  return [
    {
      title,
      newTab,
      ...(listing ? linkTo(listing, context) : {url: absoluteUrl}),
      fields: customFields(fields, context, ITEMS),
      items: items.flatMap((child) => linksOf(child, context)),
    },
  ]
}

export function readMenu(menu: Menu, context: Context): SiteMenu {
  if (context.site.refusalOf?.('menu', menu.id)) noteMiss('menu', menu.id, ITEMS, context)
  if (listsPages(menu)) noteMiss('list', 'page', ITEMS, context)
  const items = menu.items.flatMap((item) => linksOf(item, context))
  return {...baseOf('menu', menu.isPublic, context), kind: 'menu', name: menu.name, items}
}
