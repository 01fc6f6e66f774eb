import {asFields, asObjects, asText, type Fields, isObject} from '../../../lib/values.ts'
import {optionalId, plainText} from '../common/values.ts'
import type {Gap, Settings} from '../site.ts'
import type {RestContext} from './context.ts'
import {problemWith} from './problems.ts'

const INDEX_FIELDS = 'name,description,site_logo,site_icon,site_icon_url,show_on_front,page_on_front,page_for_posts'
const DOCUMENT_FIELDS = ['title', 'description', 'logo', 'icon', 'frontPage', 'postsPage']
const PAGE_KEYS = {frontPage: 'page_on_front', postsPage: 'page_for_posts'}

/** `index` and `pages` have the keys of the API's index. */
function toSettings(index: Fields, pages: Fields, gap: Gap): Settings {
  const hasFrontPage = pages.show_on_front === 'page'
  return {
    kind: 'settings',
    id: 'site',
    title: plainText(index.name),
    description: plainText(index.description),
    logoId: optionalId(index.site_logo),
    iconId: optionalId(index.site_icon),
    iconUrl: asText(index.site_icon_url) || undefined,
    frontPageId: hasFrontPage ? optionalId(pages.page_on_front) : undefined,
    postsPageId: hasFrontPage ? optionalId(pages.page_for_posts) : undefined,
    gaps: [gap],
  }
}

/** WordPress.com has the settings in its own API, which does not tell the front page or the posts page. */
async function readHostedSettings({api}: RestContext): Promise<Settings> {
  const {data} = await api.hostedV1.get('', {fields: 'name,description,icon,logo'})
  const {name, description, icon} = asFields(data)
  const fields = name === undefined ? DOCUMENT_FIELDS : ['logo', 'frontPage', 'postsPage']
  return toSettings({name, description, site_icon_url: asFields(icon).img}, {}, {fields})
}

/**
 * Before WordPress 6.8, the index does not tell the front page. An administrator can read the options. For others,
 * the source page links to its own id in the API, and is the front page if its URL is the home URL.
 */
async function findFrontPage({api, capabilities, home, sourcePage}: RestContext): Promise<Fields> {
  const options = capabilities?.manage_options ? asFields((await api.get('wp/v2/settings')).data) : {}
  if (options.show_on_front) return options
  const sourceId = /<link[^>]+wp\/v2\/pages\/(\d+)/.exec(sourcePage)?.[1]
  if (!sourceId) return {}
  const {data} = await api.get('wp/v2/pages', {include: sourceId, _fields: 'id,link'})
  const front = asObjects(data).find(({link}) => asText(link).replace(/\/+$/, '') === home)
  return front ? {show_on_front: 'page', page_on_front: front.id} : {}
}

export async function readSettings(context: RestContext): Promise<Settings> {
  if (context.api.isHosted) return readHostedSettings(context)
  const answer = await context.api.get('', {_fields: INDEX_FIELDS})
  const isAnswered = answer.status === 200 && isObject(answer.data)
  const index = isAnswered ? asFields(answer.data) : context.index
  const pages = index.show_on_front ? index : await findFrontPage(context)
  const refusal = isAnswered ? undefined : context.refusals.warningAt('', problemWith(answer))
  const unknown = Object.entries(PAGE_KEYS).flatMap(([field, key]) => (key in pages ? [] : field))
  return toSettings(index, pages, refusal ? {fields: DOCUMENT_FIELDS, refusal} : {fields: unknown})
}
