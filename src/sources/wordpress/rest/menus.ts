import {asText} from '../../../lib/values.ts'
import {type ClassicMenu, toMenus} from '../common/menus.ts'
import type {Menu} from '../site.ts'
import type {RestContext} from './context.ts'
import {bodyOf, titleOf, toMenuItem} from './items.ts'
import {fetchItems, type OnRefusal} from './lists.ts'

const MENUS = 'wp/v2/menus'
const MENU_ITEMS = 'wp/v2/menu-items'

export async function readMenus(context: RestContext): Promise<Menu[]> {
  const {api, home, allTypes, refusals, plugins} = context
  const editsMenus = api.authorization && (await api.get(MENUS, {per_page: 1, _fields: 'id'})).status === 200
  context.menusAreClosed = !editsMenus
  const onRefusal: OnRefusal = () => (context.menusAreClosed = true)
  const classicMenus: ClassicMenu[] = []
  for (const term of editsMenus ? await fetchItems(api, MENUS, {}, onRefusal) : []) {
    const id = asText(term.id)
    const query = {menus: id, context: 'edit'}
    const answers = await fetchItems(api, MENU_ITEMS, {query}, refusals.handler(MENU_ITEMS, 'menu', [id]))
    const items = await plugins.extend(answers.map(toMenuItem), answers, MENU_ITEMS)
    classicMenus.push({id, name: titleOf(term.name), items})
  }
  const query = editsMenus ? {context: 'edit', status: 'any'} : {}
  const hasBlockMenus = allTypes.some(({name}) => name === 'wp_navigation')
  const posts = hasBlockMenus ? await fetchItems(api, 'wp/v2/navigation', {query}, onRefusal) : []
  const blockMenus = posts.map(({id, title, status, content}) => ({
    id: asText(id),
    name: titleOf(title),
    isPublic: status === 'publish',
    content: bodyOf(content),
  }))
  return toMenus(classicMenus, blockMenus, home)
}
