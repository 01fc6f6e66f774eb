import {emptyShape, type Kind, type Shape} from './shape.ts'

const BUILT_IN = ['title', 'reference', 'href', 'linkedImage', 'linkedFile', 'newTab', 'items']

/** The items of a menu's list, and those of the lists within them. */
function levelsOf(items: Shape | undefined): Shape[] {
  const item = items?.members.get('menuItem')
  return item ? [item, ...levelsOf(item.fields.get('items'))] : []
}

/** The fields that a site has given its menu items, at any level. */
export function ownMenuFields(items: Shape | undefined): Map<string, Shape> {
  const fields = levelsOf(items).flatMap((item) => [...item.fields])
  return new Map(fields.filter(([name]) => !BUILT_IN.includes(name)))
}

/** A menu item with the built-in fields and the site's own. `linkable`: the types that it may point at. */
export function menuItemShape(own: Map<string, Shape>, linkable: string[]): Shape {
  const of = (kind: Kind, more?: Partial<Shape>): Shape => ({...emptyShape(), kinds: new Set([kind]), ...more})
  const builtIn = {
    title: of('string'),
    reference: of('reference', {targets: new Set(linkable), isWeak: true}),
    href: of('string'),
    linkedImage: of('image'),
    linkedFile: of('file'),
    newTab: of('boolean'),
    items: of('array', {members: new Map([['menuItem', emptyShape()]])}),
  }
  return of('object', {fields: new Map([...Object.entries(builtIn), ...own])})
}
