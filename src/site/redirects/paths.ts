import {percentDecode} from '../../lib/text.ts'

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

/** One spelling for `/caf%C3%A9`, `/café` and `/café/`. */
export const comparable = (path: string): string => percentDecode(path.replace(/[?#].*/, '')).replace(/\/+$/, '') || '/'

export const keyOf = ({pathname, search}: URL): string => comparable(pathname) + search

export function redirectFrom(url: URL, destination: string): Redirect {
  const path = encodePath(comparable(url.pathname))
  return {path, query: [...url.searchParams], destination, hasSlash: url.pathname.endsWith('/'), isFormer: false}
}
