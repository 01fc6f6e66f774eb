import type * as Schema from '../../../../sanity.types.ts'
import {withoutEmpty} from '../../../lib/values.ts'
import type {Document} from '../../../model/document.ts'
import type {MenuDocument, MenuItemFields} from '../document-types.ts'
import type {Listing, Menu, MenuItem} from '../site.ts'
import type {MappingContext} from './context.ts'
import {namedFields} from './custom-fields.ts'
import {document, type FieldsOf} from './documents.ts'

const ITEM_FIELDS = ['title', 'reference', 'href', 'newTab', 'items', 'linkedImage', 'linkedFile']

/** The pages that a block menu's page list stands for. */
function pageItems(pages: Listing[], parentId?: string): MenuItem[] {
  const isChild = (page: Listing): boolean =>
    parentId ? page.parentId === parentId : !pages.some(({id}) => id === page.parentId)
  return pages
    .filter(isChild)
    .map(({id}) => ({title: '', url: '', target: {kind: 'post', id}, items: pageItems(pages, id)}))
}

/** Each level costs two of the twenty that Sanity allows a document. */
const MAX_MENU_LEVELS = 8

export function menuDocument(menu: Menu, pages: Listing[], context: MappingContext): Document {
  const toItem = (
    {title, url, target, newTab, listsPages, items, fields: custom = {}}: MenuItem,
    level: number,
  ): MenuItemFields[] => {
    if (listsPages) return pageItems(pages).flatMap((page) => toItem(page, level))
    const listing = target && context.lookups.listing(target.kind, target.id)
    // A public menu must not give away a draft's title or slug. REST puts "Private:" before a title.
    const isHidden = listing !== undefined && !listing.isPublic
    const shown = isHidden ? !listing.title.endsWith(title) && title : title || listing?.title
    if (isHidden && !shown) {
      context.warnings.push({
        code: 'menu-target-hidden',
        message: 'A menu item points at something that is not public, so it has no title.',
        advice: 'Give it one in the Studio, or remove it.',
        detail: listing.title,
      })
    }
    const address =
      (isHidden ? `${context.site.url}/?p=${listing.id}` : listing?.link) ??
      (URL.canParse(url, context.site.url) && url.startsWith('/') ? new URL(url, context.site.url).href : url)
    const fields = {
      title: shown || undefined,
      reference: listing && context.references.weak(listing, true),
      href: address,
      newTab: newTab || undefined,
      ...namedFields(custom, ITEM_FIELDS, menu, context),
    }
    if (target && !listing) {
      context.warnings.push({
        code: 'menu-target-missing',
        message: 'A menu item points at something that the source does not show.',
        advice: 'Choose its target in the Studio, or remove it.',
        detail: title || `Id ${target.id}`,
      })
    }
    const children = items.flatMap((child) => toItem(child, level + 1))
    if (level < MAX_MENU_LEVELS || !children.length)
      return [withoutEmpty({_type: 'menuItem', ...fields, items: children})]
    context.warnings.push({
      code: 'flattened',
      name: 'menu',
      message: `A menu has more than ${MAX_MENU_LEVELS} levels, which is too deep for Sanity. Deeper items follow their parent.`,
      advice: 'Check the menu in the Studio.',
    })
    return [withoutEmpty({_type: 'menuItem', ...fields}), ...children]
  }
  return document('menu', menu.id, menu.isPublic, {
    name: menu.name,
    items: menu.items.flatMap((item) => toItem(item, 1)),
  } satisfies FieldsOf<Schema.Menu, MenuDocument>)
}
