import {plainPath} from '../../lib/urls.ts'
import {addTo} from '../../lib/values.ts'
import type {Redirect} from './paths.ts'

/** One rule for URLs that move alike, such as `/2024/:p1/:slug` to `/blog/:slug`. */
export interface Pattern {
  source: string
  destination: string
}

const FEWEST_URLS = 10
/** Cloudflare takes 100 rules with placeholders, and each pattern needs two. */
const MAX_PATTERNS = 50

/** The first segment stays as it is, so that no pattern catches the new site's own paths or files. */
function patternOf({path, query, destination, isTemporary, isFormer}: Redirect): Pattern | undefined {
  const segments = path.split('/').slice(1)
  if (query.length || isTemporary || isFormer || segments.length < 2 || !/^\/[^?#:*]*$/.test(destination))
    return undefined
  const names = segments.map((segment, index) => {
    if (index === segments.length - 1) return ':slug'
    return index > 0 && /^\d+$/.test(segment) ? `:n${index}` : undefined
  })
  let next = 0
  const parts = destination.split('/').map((part) => {
    const index = segments.findIndex((segment, place) => place >= next && names[place] && segment === part)
    if (index < 0) return part
    next = index + 1
    return names[index]
  })
  const source = `/${segments.map((segment, index) => names[index] ?? segment).join('/')}`
  const isPlain = segments.every((segment, index) => names[index] || /^[\w.-]+$/.test(segment))
  return isPlain && parts.includes(':slug') ? {source, destination: parts.join('/')} : undefined
}

const matcherFor = (source: string): RegExp =>
  new RegExp(`^${source.replaceAll('.', '\\.').replace(/:\w+/g, '[^/]+')}$`, 'i')

/** Joins redirects into patterns that match none of `livePaths`. The others stay single, and must come first. */
export function findPatterns(redirects: Redirect[], livePaths: string[]): {patterns: Pattern[]; singles: Redirect[]} {
  const groups = new Map<string, Redirect[]>()
  for (const redirect of redirects) {
    const pattern = patternOf(redirect)
    if (pattern) addTo(groups, `${pattern.source} ${pattern.destination}`, redirect)
  }
  const large = [...groups].filter(([, {length}]) => length >= FEWEST_URLS).sort(([, a], [, b]) => b.length - a.length)
  const patterns: Pattern[] = []
  const covered = new Set<Redirect>()
  for (const [key, members] of large) {
    const [source = '', destination = ''] = key.split(' ')
    const matcher = matcherFor(source)
    const example = plainPath(members[0]?.path ?? '')
    const overlaps = (other: Pattern): boolean => matcherFor(other.source).test(example) || matcher.test(other.source)
    if (patterns.length === MAX_PATTERNS || patterns.some(overlaps) || livePaths.some((path) => matcher.test(path)))
      continue
    patterns.push({source, destination})
    for (const member of members) covered.add(member)
  }
  return {patterns, singles: redirects.filter((redirect) => !covered.has(redirect))}
}
