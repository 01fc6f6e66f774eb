import {asText} from '../../common/values.ts'
import {classicTree, navigationId, navigationTree} from '../menu-trees.ts'
import type {Menu} from '../site.ts'
import type {Api} from './api.ts'
import {bodyOf, titleOf, toMenuItem} from './items.ts'
import {collect, listAll} from './pages.ts'

/** `classicAreClosed`: this caller may not read classic menus, so there may be some. */
export async function readMenus(
  api: Api,
  home: string,
  hasNavigation: boolean,
): Promise<{menus: Menu[]; classicAreClosed: boolean}> {
  const classicAreClosed =
    !api.authorization || (await api.get('wp/v2/menus', {per_page: 1, _fields: 'id'})).status !== 200
  const terms = classicAreClosed ? [] : await collect(listAll(api, 'wp/v2/menus', {}))
  const menus: Menu[] = []
  for (const term of terms) {
    const items = await collect(listAll(api, 'wp/v2/menu-items', {menus: asText(term.id), context: 'edit'}))
    menus.push({
      kind: 'menu',
      id: asText(term.id),
      name: titleOf(term.name),
      isPublic: true,
      items: classicTree(items.map(toMenuItem)),
    })
  }
  const query = classicAreClosed ? {} : {context: 'edit', status: 'any'}
  for (const post of hasNavigation ? await collect(listAll(api, 'wp/v2/navigation', query)) : []) {
    const id = navigationId(
      asText(post.id),
      terms.map((term) => asText(term.id)),
    )
    menus.push({
      kind: 'menu',
      id,
      name: titleOf(post.title),
      isPublic: post.status === 'publish',
      items: navigationTree(bodyOf(post.content), home),
    })
  }
  return {menus, classicAreClosed}
}
