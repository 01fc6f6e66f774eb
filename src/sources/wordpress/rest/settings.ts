import type {Problem} from '../../../lib/errors.ts'
import {htmlToText} from '../../../lib/html-text.ts'
import {asFields, asObjects, asText, isObject} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import {optionalId} from '../common/values.ts'
import type {Settings} from '../site.ts'
import {problemWith} from './api.ts'
import type {Connection} from './discover.ts'

const INDEX_FIELDS = 'name,description,site_logo,site_icon,site_icon_url,show_on_front,page_on_front,page_for_posts'
const DOCUMENT_FIELDS = ['title', 'description', 'logo', 'icon', 'frontPage', 'postsPage']

/** WordPress.com has its own names for them, and does not tell the pages. */
async function hostedSettings({api}: Connection): Promise<Settings> {
  const {data} = await api.hostedV1.get('', {fields: 'name,description,icon,logo'})
  const {name, description, icon} = asFields(data)
  return {
    kind: 'settings',
    id: 'site',
    title: htmlToText(asText(name)),
    description: htmlToText(asText(description)),
    iconUrl: asText(asFields(icon).img) || undefined,
    gaps: [{fields: name === undefined ? DOCUMENT_FIELDS : ['logo', 'frontPage', 'postsPage']}],
  }
}

/** Before WordPress 6.8, the index lacks them. An administrator can read the options, and the home page names itself. */
async function frontPages(
  {api, capabilities, home}: Connection,
  sourceId: string | undefined,
): Promise<Record<string, unknown>> {
  const options = capabilities?.manage_options ? asFields((await api.get('wp/v2/settings')).data) : {}
  if (options.show_on_front) return options
  const {data} = sourceId ? await api.get('wp/v2/pages', {include: sourceId, _fields: 'id,link'}) : {data: []}
  const front = asObjects(data).find(({link}) => asText(link).replace(/\/+$/, '') === home)
  return front ? {show_on_front: 'page', page_on_front: front.id} : {}
}

export async function readSettings(connection: Connection, refusal: (problem: Problem) => Warning): Promise<Settings> {
  const {api, index: known, sourcePage} = connection
  if (api.isHosted) return hostedSettings(connection)
  const answer = await api.get('', {_fields: INDEX_FIELDS})
  const isAnswered = answer.status === 200 && isObject(answer.data)
  const index = isAnswered ? asFields(answer.data) : known
  const sourceId = /<link[^>]+wp\/v2\/pages\/(\d+)/.exec(sourcePage)?.[1]
  const pages = index.show_on_front ? index : await frontPages(connection, sourceId)
  const hasFrontPage = pages.show_on_front === 'page'
  const untold = [
    ...('page_on_front' in pages ? [] : ['frontPage']),
    ...('page_for_posts' in pages ? [] : ['postsPage']),
  ]
  return {
    kind: 'settings',
    id: 'site',
    title: htmlToText(asText(index.name)),
    description: htmlToText(asText(index.description)),
    logoId: optionalId(index.site_logo),
    iconId: optionalId(index.site_icon),
    iconUrl: asText(index.site_icon_url) || undefined,
    frontPageId: hasFrontPage ? optionalId(pages.page_on_front) : undefined,
    postsPageId: hasFrontPage ? optionalId(pages.page_for_posts) : undefined,
    gaps: [isAnswered ? {fields: untold} : {fields: DOCUMENT_FIELDS, refusal: refusal(problemWith(answer))}],
  }
}
