import {asText} from '../../../lib/values.ts'
import {classicTree, navigationId, navigationTree} from '../common/menus.ts'
import type {Menu} from '../site.ts'
import type {Api} from './api.ts'
import {bodyOf, titleOf, toMenuItem} from './items.ts'
import {collect, listAll} from './pages.ts'
import type {RestPlugins} from './plugins.ts'
import type {Refusals} from './refusals.ts'

/** `areClosed`: this caller may not read all menus, so there may be more. */
export async function readMenus(
  api: Api,
  home: string,
  hasNavigation: boolean,
  refusals: Refusals,
  plugins: RestPlugins,
): Promise<{menus: Menu[]; areClosed: boolean}> {
  const classicAreClosed =
    !api.authorization || (await api.get('wp/v2/menus', {per_page: 1, _fields: 'id'})).status !== 200
  let areClosed = classicAreClosed
  const close = (): void => {
    areClosed = true
  }
  const terms = classicAreClosed ? [] : await collect(listAll(api, 'wp/v2/menus', {}), close)
  const menus: Menu[] = []
  for (const term of terms) {
    const items = await collect(
      listAll(api, 'wp/v2/menu-items', {menus: asText(term.id), context: 'edit'}),
      refusals.noting('wp/v2/menu-items', 'menu', [asText(term.id)]),
    )
    menus.push({
      kind: 'menu',
      id: asText(term.id),
      name: titleOf(term.name),
      isPublic: true,
      items: classicTree(await plugins.extend(items.map(toMenuItem), items, 'wp/v2/menu-items')),
    })
  }
  const query = classicAreClosed ? {} : {context: 'edit', status: 'any'}
  for (const post of hasNavigation ? await collect(listAll(api, 'wp/v2/navigation', query), close) : []) {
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
  return {menus, areClosed}
}
