import {withoutEmpty} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import type {MenuItemFields} from '../model/document-types.ts'
import {type Context, customFields} from './fields.ts'
import type {MenuLink} from './items.ts'

const TAKEN_NAMES = ['title', 'reference', 'href', 'newTab', 'items', 'linkedImage', 'linkedFile', 'meta', 'imported']

/** Each level costs two of the twenty that Sanity allows a document. */
const MAX_LEVELS = 8

const TOO_DEEP: Warning = {
  code: 'flattened',
  name: 'menu',
  message: `A menu has more than ${MAX_LEVELS} levels, which is too deep for Sanity. Deeper items follow their parent.`,
  advice: 'Check the menu in the Studio.',
}

/** A public menu must not give away a draft's title. A source may put a word such as "Private:" before that. */
function titleOf({title, target}: MenuLink, {warnings}: Context): string | undefined {
  if (!target || target.isPublic) return title || target?.title
  if (!target.title.endsWith(title)) return title
  warnings.push({
    code: 'menu-target-hidden',
    message: 'A menu item points at something that is not public, so it has no title.',
    advice: 'Give it one in the Studio, or remove it.',
    detail: target.title,
  })
  return undefined
}

export async function menuItems(links: MenuLink[], context: Context, level = 1): Promise<MenuItemFields[]> {
  const items: MenuItemFields[] = []
  for (const link of links) {
    const item: MenuItemFields = {
      _type: 'menuItem',
      title: titleOf(link, context),
      reference: link.target && context.references.weak(link.target, 'navigation'),
      href: link.url,
      newTab: link.newTab || undefined,
      ...(await customFields(link.fields ?? {}, TAKEN_NAMES, context)),
    }
    const children = await menuItems(link.items, context, level + 1)
    if (level < MAX_LEVELS || !children.length) items.push(withoutEmpty({...item, items: children}))
    else {
      items.push(withoutEmpty(item), ...children)
      context.warnings.push(TOO_DEEP)
    }
  }
  return items
}
