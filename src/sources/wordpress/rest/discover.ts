import {decode} from 'html-entities'
import {FatalProblem, Problem, UsageProblem} from '../../../lib/errors.ts'
import {isLocalSite, ownHost} from '../../../lib/io/address-guard.ts'
import type {Http} from '../../../lib/io/http.ts'
import {asFields, asList, asText, type Fields, isObject, unique} from '../../../lib/values.ts'
import {sendHeadersTo} from '../headers.ts'
import {type Answer, Api, fetchAnswer, isFirewallPage, problemWith, USE_AN_EXPORT} from './api.ts'

export interface Connection {
  api: Api
  /** The answer of the API's root. */
  index: Fields
  home: string
  /** The HTML of the page that the user named as the source. */
  sourcePage: string
  /** Undefined for an anonymous caller. */
  capabilities?: Fields
  /** The API answers only with credentials. */
  isClosed: boolean
}

const TYPE_ROUTES = ['wp/v2/types', 'wp/v2/taxonomies']
const HOSTED_API = 'https://public-api.wordpress.com/wp/v2/sites/'

function parseSource(source: string): URL {
  if (!URL.canParse(source))
    throw new UsageProblem('The source is not a valid URL.', 'Write it like https://example.com.')
  const url = new URL(source)
  if (url.username || url.password)
    throw new UsageProblem(
      'The source URL holds a user name or password.',
      'Put them in WP_USER and WP_APP_PASSWORD, or in WP_HEADERS for a staging site.',
    )
  return url
}

function advertisedRoot(page: Answer): string | undefined {
  const inHeader = /<([^>]+)>\s*;\s*rel="?https:\/\/api\.w\.org\//.exec(page.header('link'))?.[1]
  const tag = /<link[^>]+rel=["']https:\/\/api\.w\.org\/["'][^>]*>/i.exec(page.text)?.[0]
  const root = inHeader ?? decode(/href=["']([^"']+)/.exec(tag ?? '')?.[1])
  return root && URL.canParse(root, page.url) ? new URL(root, page.url).href : undefined
}

function candidateRoots(page: Answer): string[] {
  const url = new URL(page.url)
  const advertised = advertisedRoot(page)
  const isHosted = /\.wordpress\.com$/.test(url.hostname) || advertised?.includes('//public-api.wordpress.com/')
  if (isHosted) return [HOSTED_API + url.hostname]
  // Security plugins remove the link. The site may be in any folder above this page.
  const segments = url.pathname
    .replace(/\/(wp-json|wp-admin|index\.php|wp-login\.php)\b.*/, '')
    .split('/')
    .filter(Boolean)
  const bases = [segments.length, ...segments.keys()].slice(0, 4).map(
    (length) =>
      `${url.origin}/${segments
        .slice(0, length)
        .map((part) => `${part}/`)
        .join('')}`,
  )
  const guessed = bases.flatMap((base) => [`${base}wp-json/`, `${base}?rest_route=/`])
  return unique([...(advertised ? [advertised] : []), ...guessed])
}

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

async function signIn(api: Api): Promise<Fields> {
  const me = await api.get('wp/v2/users/me', {context: 'edit'})
  if (me.status === 200 && isObject(me.data)) return asFields(me.data.capabilities)
  // Where `/users` is blocked, another route that needs a login tells as much.
  const probe =
    me.code === 'rest_not_logged_in' ? me : await api.get('wp/v2/posts', {context: 'edit', per_page: 1, _fields: 'id'})
  if (probe.status === 200) return {}
  const problem = problemWith(probe)
  if (problem instanceof FatalProblem || probe.status !== 401 || probe.data === undefined) throw problem
  // WordPress names a wrong password only if something asked for the user early. Otherwise it answers as to no password.
  throw new FatalProblem(
    `${new URL(api.root).host} refused or ignored the credentials, so unpublished content would be missing.`,
    'Check that WP_APP_PASSWORD is an application password of WP_USER (Users → Profile), not the login password, that the site uses HTTPS, and that its web server passes the Authorization header on. Or unset both to read what is public.',
  )
}

/** Finds the REST API from the URL of any page, and signs in when there are credentials. */
export async function connect(source: string, http: Http, headers?: Record<string, string>): Promise<Connection> {
  const url = parseSource(source)
  http.allow(ownHost(url.href))
  await sendHeadersTo(url, http, headers)

  const isHostedApi = new Api(url.href, http).isHosted
  const page = isHostedApi ? undefined : await fetchAnswer(http, url.href, {retries: 2})

  let refusal: Problem | undefined
  for (const root of page ? candidateRoots(page) : [url.href]) {
    const api = new Api(root, http)
    const isAdvertised = !page || root === advertisedRoot(page)
    const ask = (): Promise<Answer> =>
      api.isHosted
        ? api.get('wp/v2/types')
        : api.get('', {_fields: 'name,url,home,namespaces'}, isAdvertised ? undefined : 1)
    const asking = ask()
    // With credentials, these answers would differ.
    if (isAdvertised && !api.isHosted && !process.env.WP_USER) for (const route of TYPE_ROUTES) api.askAhead(route)
    let answer = await asking.catch((error) => {
      // A site that was copied or moved can advertise a URL that is dead or not its own.
      if (!page || !(error instanceof Problem) || new URL(root).origin === new URL(page.url).origin) throw error
      refusal = error
    })
    if (!answer) continue
    const isClosed = answer.code !== '' && [401, 403].includes(answer.status)
    if (isClosed || asList(asFields(answer.data).namespaces).length || (api.isHosted && asFields(answer.data).post)) {
      api.authorization = await authorizationFor(api, url, http)
      const capabilities = api.authorization ? await signIn(api) : undefined
      if (isClosed && capabilities) answer = await ask()
      if (answer.status !== 200) throw problemWith(answer)
      const index = api.isHosted ? {} : asFields(answer.data)
      const home = api.isHosted
        ? `https://${root.split('/').findLast(Boolean)}`
        : asText(index.home) || asText(index.url) || url.origin
      return {api, index, home: home.replace(/\/+$/, ''), sourcePage: page?.text ?? '', capabilities, isClosed}
    }
    if (isFirewallPage(answer) || answer.status === 401 || answer.status >= 429) refusal ??= problemWith(answer)
  }
  const isWordPress =
    page !== undefined && (advertisedRoot(page) !== undefined || /\/wp-(content|includes)\//.test(page.text))
  throw (
    refusal ??
    (isWordPress
      ? new Problem(
          `${url.host} is a WordPress site, but its REST API is switched off or closed.`,
          `Switch it on, or ${USE_AN_EXPORT}.`,
        )
      : new Problem(
          `${url.origin}${url.pathname} does not look like a WordPress site: it has no REST API.`,
          `Check the URL, or ${USE_AN_EXPORT}.`,
        ))
  )
}
