import {decode} from 'html-entities'
import {FatalProblem, Problem, UsageProblem} from '../../../lib/errors.ts'
import {isLocalSite, ownHost} from '../../../lib/io/address-guard.ts'
import {sendHeaders} from '../../../lib/io/headers.ts'
import type {Http} from '../../../lib/io/http.ts'
import {asFields, asList, asText, type Fields, isObject, unique} from '../../../lib/values.ts'
import {type Answer, Api, fetchAnswer} from './api.ts'
import {isFirewallPage, problemWith, USE_AN_EXPORT} from './problems.ts'

export interface Connection {
  api: Api
  http: Http
  /** The answer of the API's root. */
  index: Fields
  home: string
  /** The HTML of the page that the user named as the source. */
  sourcePage: string
  /** Undefined for an anonymous caller. */
  capabilities?: Fields
  /** The user may edit everyone's posts, and so sees what is not public. */
  editsAll: boolean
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
  const depths = [segments.length, ...segments.keys()].slice(0, 4)
  const bases = depths.map((depth) => [url.origin, ...segments.slice(0, depth)].join('/'))
  const guessed = bases.flatMap((base) => [`${base}/wp-json/`, `${base}/?rest_route=/`])
  return unique([...(advertised ? [advertised] : []), ...guessed])
}

/** WordPress.com has no index, so its list of types stands in. A root that was only guessed gets a single retry. */
function askForIndex(api: Api, isGuessed: boolean): Promise<Answer> {
  if (api.isHosted) return api.get('wp/v2/types')
  return api.get('', {_fields: 'name,url,home,namespaces'}, isGuessed ? 1 : undefined)
}

const needsCredentials = ({code, status}: Answer): boolean => code !== '' && [401, 403].includes(status)

function isFromApi(api: Api, answer: Answer): boolean {
  const {namespaces, post} = asFields(answer.data)
  return needsCredentials(answer) || asList(namespaces).length > 0 || (api.isHosted && Boolean(post))
}

function noApiAt(url: URL, page: Answer | undefined): Problem {
  if (page && (advertisedRoot(page) || /\/wp-(content|includes)\//.test(page.text)))
    return new Problem(
      `${url.host} is a WordPress site, but its REST API is switched off or closed.`,
      `Switch it on, or ${USE_AN_EXPORT}.`,
    )
  return new Problem(
    `${url.origin}${url.pathname} does not look like a WordPress site: it has no REST API.`,
    `Check the URL, or ${USE_AN_EXPORT}.`,
  )
}

/** Tries each root at which the API may be. Without a `page`, the `url` is itself the root. */
async function findApi(
  url: URL,
  page: Answer | undefined,
  http: Http,
): Promise<{api: Api; answer: Answer; isGuessed: boolean}> {
  let refusal: Problem | undefined
  for (const root of page ? candidateRoots(page) : [url.href]) {
    const api = new Api(root, http)
    const isGuessed = page !== undefined && root !== advertisedRoot(page)
    const asking = askForIndex(api, isGuessed)
    // The types are needed next. With credentials they must wait for the sign-in, which changes the answers.
    if (!isGuessed && !api.isHosted && !process.env.WP_USER) for (const route of TYPE_ROUTES) api.askAhead(route)
    const answer = await asking.catch((error) => {
      // A site that was copied or moved can advertise a URL that is dead or not its own.
      if (!page || !(error instanceof Problem) || new URL(root).origin === new URL(page.url).origin) throw error
      refusal = error
    })
    if (!answer) continue
    if (isFromApi(api, answer)) return {api, answer, isGuessed}
    if (isFirewallPage(answer) || answer.status === 401 || answer.status >= 429) refusal ??= problemWith(answer)
  }
  throw refusal ?? noApiAt(url, page)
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

/** Gives `api` the credentials in the environment, and returns that user's capabilities. Undefined without credentials. */
async function signIn(api: Api, source: URL, http: Http): Promise<Fields | undefined> {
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

/** Finds the REST API from the URL of any page, and signs in when there are credentials. */
export async function connect(source: string, http: Http, headers: Record<string, string>): Promise<Connection> {
  const url = parseSource(source)
  http.allow(ownHost(url.href))
  await sendHeaders(url, http, headers)
  const page = new Api(url.href, http).isHosted ? undefined : await fetchAnswer(http, url.href, {retries: 2})

  const {api, answer: anonymousAnswer, isGuessed} = await findApi(url, page, http)
  const isClosed = needsCredentials(anonymousAnswer)
  const capabilities = await signIn(api, url, http)
  const answer = isClosed && capabilities ? await askForIndex(api, isGuessed) : anonymousAnswer
  if (answer.status !== 200) throw problemWith(answer)

  const index = api.isHosted ? {} : asFields(answer.data)
  const home = api.isHosted
    ? `https://${api.root.split('/').findLast(Boolean)}`
    : asText(index.home) || asText(index.url) || url.origin
  const editsAll = capabilities?.edit_others_posts === true
  const sourcePage = page?.text ?? ''
  return {api, http, index, home: home.replace(/\/+$/, ''), sourcePage, capabilities, editsAll, isClosed}
}
