import {percentDecode} from './text.ts'

// The one rule on how URLs compare. Each function here ignores more than the one before it.

/** One spelling for `/caf%C3%A9`, `/café` and `/café/`. The root is `/`. */
export function plainPath(path: string): string {
  return percentDecode(path).replace(/\/+$/, '') || '/'
}

/** The page that a server finds at a path: `/docs/index.html` is `/docs`. */
export function pagePath(path: string): string {
  const plain = plainPath(path).normalize('NFC')
  return plain.replace(/\/index\.(html?|php)$/, '') || '/'
}

/** The page that a link means, in whatever case it was typed. The root is empty, so that a folder can go before it. */
export function pageKey(path: string): string {
  return pagePath(path.replace('/index.php/', '/')).toLowerCase().replace(/^\/$/, '')
}

export const pageKeyOf = (url: string): string => pageKey(new URL(url).pathname)

/** A site is the same with and without `www.`. Empty for what is no absolute URL. */
export const hostOf = (url: string): string => (URL.canParse(url) ? new URL(url).host.replace(/^www\./, '') : '')

export function isSamePage(one: string, other: string): boolean {
  if (!URL.canParse(one) || !URL.canParse(other)) return false
  const keyOf = (url: string): string => hostOf(url) + pageKeyOf(url) + new URL(url).search
  return keyOf(one) === keyOf(other)
}
