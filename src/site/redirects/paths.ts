import {percentDecode} from '../../lib/text.ts'
import {plainPath} from '../../lib/urls.ts'

export interface Redirect {
  /** Encoded, and without a closing slash. */
  path: string
  query: [string, string][]
  destination: string
  isTemporary?: boolean
  /** The site published it with a closing slash. */
  hasSlash: boolean
  /** It is a URL that its document once had. */
  isFormer: boolean
}

export const IS_URL = /^(\/|https?:\/\/)/

export const encodePath = (path: string): string =>
  encodeURI(percentDecode(path).toWellFormed()).replace(/[?#]/g, encodeURIComponent)

/** To a host, two URLs with the same key are the same. */
export const redirectKey = ({pathname, search}: URL): string => plainPath(pathname) + search

export function redirectFrom(url: URL, destination: string): Redirect {
  const path = encodePath(plainPath(url.pathname))
  return {path, query: [...url.searchParams], destination, hasSlash: url.pathname.endsWith('/'), isFormer: false}
}
