import {asObjects, parseJson, unique} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {SideFile} from '../../pipeline/source.ts'
import type {Redirect} from './paths.ts'
import {findPatterns, type Pattern} from './patterns.ts'

const LIMITS = {next: 1000, vercel: 2048, cloudflare: 2000}
/** Below this, the files list every URL, which is easier to check. Cloudflare needs two lines for each. */
const PATTERNS_FROM = 500

/** Permalinks come first, then former URLs, then `?p=`, since a host that has a limit drops the last. */
interface Rules {
  paths: Redirect[]
  patterns: Pattern[]
  queries: Redirect[]
}

/** WordPress writes escapes in lower case, and browsers in upper case. To a host, they differ. */
const spellingsOf = (path: string): string[] =>
  unique([path.replace(/%[\dA-F]{2}/g, (code) => code.toLowerCase()), path])

function toJsonRules({path, query, destination, isTemporary}: Redirect): object[] {
  // To Next.js and Vercel, a source is a pattern and a value is a regular expression.
  const has = query.map(([key, value]) => ({type: 'query', key, value: value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}))
  return spellingsOf(path).map((spelling) => ({
    source: spelling === '/' ? spelling : `${spelling.replace(/[:*+?(){}]/g, '\\$&')}{/}?`,
    has: has.length ? has : undefined,
    destination: destination.startsWith('/') ? destination.replace(/:(?=\w)/g, '%3A') : destination,
    permanent: !isTemporary,
  }))
}

function jsonRules({paths, patterns, queries}: Rules): object[] {
  const ofPatterns = patterns.map(({source, destination}) => ({source: `${source}{/}?`, destination, permanent: true}))
  return [...paths.flatMap(toJsonRules), ...ofPatterns, ...queries.flatMap(toJsonRules)]
}

/** The first is for the URL as the site published it. Cloudflare tells a closing slash from none. */
function toLines({path, query, destination, isTemporary, hasSlash}: Redirect): string[] {
  const slashes = query.length || path === '/' ? [''] : [hasSlash ? '/' : '', hasSlash ? '' : '/']
  const sources = slashes.flatMap((slash) => spellingsOf(path.replaceAll('*', '%2A').replaceAll(':', '%3A') + slash))
  const conditions = query.map((pair) => pair.map(encodeURIComponent).join('='))
  // On Netlify, the home page would win over a rule that is not forced.
  const status = `${isTemporary ? 302 : 301}${query.length ? '!' : ''}`
  return sources.map((source) => [source, ...conditions, destination, status].join(' '))
}

function plainLines({paths}: Rules): string[] {
  const lines = paths.map(toLines)
  return [...lines.flatMap((own) => own.slice(0, 1)), ...lines.flatMap((own) => own.slice(1))]
}

/** To Cloudflare, every line after a pattern counts as one, so patterns follow the plain lines. */
function allLines(rules: Rules): string[] {
  const ofPatterns = rules.patterns.flatMap(({source, destination}) => [
    `${source}/ ${destination} 301`,
    `${source} ${destination} 301`,
  ])
  return [...plainLines(rules), ...ofPatterns, ...rules.queries.flatMap(toLines)]
}

export function arrange(redirects: Redirect[], livePaths: string[]): Rules {
  const paths = redirects.filter(({query}) => !query.length).sort((a, b) => Number(a.isFormer) - Number(b.isFormer))
  const queries = redirects.filter(({query}) => query.length)
  if (paths.length < PATTERNS_FROM) return {paths, patterns: [], queries}
  const {patterns, singles} = findPatterns(paths, livePaths)
  return {paths: singles, patterns, queries}
}

export function* limitWarnings(rules: Rules): Generator<Warning> {
  const count = (number: number): string => number.toLocaleString('en')
  const entries = jsonRules(rules).length
  const withoutQueries = jsonRules({...rules, queries: []}).length
  const lines = plainLines(rules).length
  const elsewhere = 'Serve them from your site’s own code, or from the host’s bulk redirects.'
  if (entries > LIMITS.next) {
    const limits = entries > LIMITS.vercel ? `Vercel takes ${count(LIMITS.vercel)}, and Next.js` : 'Next.js'
    yield {
      code: 'redirect-limit',
      name: 'redirects.json',
      message: `redirects.json has ${count(entries)} rules. ${limits} warns above ${count(LIMITS.next)}.`,
      advice:
        withoutQueries > LIMITS.vercel
          ? elsewhere
          : `The first ${count(withoutQueries)} cover every path. The rest are for URLs such as /?p=12, and can be cut off.`,
    }
  }
  if (lines > LIMITS.cloudflare)
    yield {
      code: 'redirect-limit',
      name: '_redirects',
      message: `_redirects has ${count(lines)} plain rules, and Cloudflare reads only the first ${count(LIMITS.cloudflare)}. Netlify reads all.`,
      advice:
        rules.paths.length > LIMITS.cloudflare
          ? elsewhere
          : `The first ${count(rules.paths.length)} are the URLs as the site published them. The rest are other spellings.`,
    }
}

export function redirectFiles(rules: Rules, mayLackEntries: boolean): Record<string, SideFile> {
  const jsonSources = (text: string): string[] =>
    asObjects(parseJson(text)).map(({source, has}) => JSON.stringify([String(source).replace('{/}?', ''), has]))
  const lineSources = (text: string): string[] => text.split('\n').map((line) => line.split(' ').slice(0, -2).join(' '))
  return {
    'redirects.json': {content: `${JSON.stringify(jsonRules(rules), null, 2)}\n`, mayLackEntries, keysIn: jsonSources},
    _redirects: {
      content: allLines(rules)
        .map((line) => `${line}\n`)
        .join(''),
      mayLackEntries,
      keysIn: lineSources,
    },
  }
}
