import {FatalProblem, UsageProblem} from '../../../lib/errors.ts'
import {isLocalSite} from '../../../lib/io/address-guard.ts'
import type {Http} from '../../../lib/io/http.ts'
import {asFields, type Fields, isObject} from '../../../lib/values.ts'
import type {Api} from './api.ts'
import {problemWith, USE_AN_EXPORT} from './problems.ts'

async function authorizationFor(api: Api, source: URL, http: Http): Promise<string | undefined> {
  const {WP_USER: user, WP_APP_PASSWORD: password} = process.env
  if (!user && !password) return undefined
  if (!user || !password)
    throw new UsageProblem(
      `${user ? 'WP_APP_PASSWORD' : 'WP_USER'} is not set.`,
      'Set both WP_USER and WP_APP_PASSWORD, or neither.',
    )
  const root = new URL(api.root)
  if (api.isHosted)
    throw new FatalProblem(
      'WordPress.com takes no application password.',
      `Unset WP_USER and WP_APP_PASSWORD to read what is public, or ${USE_AN_EXPORT}.`,
    )
  if (root.origin !== source.origin && root.origin !== source.origin.replace('http:', 'https:')) {
    throw new FatalProblem(
      `The site’s API is at ${root.origin}, and credentials go only to the source’s own origin, ${source.origin}.`,
      `If that is your site, use ${root.origin} as the source.`,
    )
  }
  if (root.protocol === 'http:' && !(await isLocalSite(root, http.resolver))) {
    throw new FatalProblem(
      `Credentials are not sent over plain HTTP to ${root.host}, which is not a local site.`,
      `Use its https URL, or ${USE_AN_EXPORT}.`,
    )
  }
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`
}

/** Gives `api` the credentials in the environment, and returns that user's capabilities. Undefined without credentials. */
export async function signIn(api: Api, source: URL, http: Http): Promise<Fields | undefined> {
  api.authorization = await authorizationFor(api, source, http)
  if (!api.authorization) return undefined
  const me = await api.get('wp/v2/users/me', {context: 'edit'})
  if (me.status === 200 && isObject(me.data)) return asFields(me.data.capabilities)
  // Where `/users` is blocked, another route that needs a login shows whether the credentials work.
  const probe =
    me.code === 'rest_not_logged_in' ? me : await api.get('wp/v2/posts', {context: 'edit', per_page: 1, _fields: 'id'})
  if (probe.status === 200) return {}
  const problem = problemWith(probe)
  if (problem instanceof FatalProblem || probe.status !== 401 || probe.data === undefined) throw problem
  // WordPress often answers a wrong password as it answers a request without any.
  throw new FatalProblem(
    `${new URL(api.root).host} refused or ignored the credentials, so unpublished content would be missing.`,
    'Check that WP_APP_PASSWORD is an application password of WP_USER (Users → Profile), not the login password, that the site uses HTTPS, and that its web server passes the Authorization header on. Or unset both to read what is public.',
  )
}
