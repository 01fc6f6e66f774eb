import {percentDecode} from '../../common/text.ts'
import type {Site} from '../site.ts'

export const siteOf = (address: string): string =>
  URL.canParse(address) ? new URL(address).host.replace(/^www\./, '') : ''

/** Whether an address is on the site, under any of its names or, for media, on a subdomain such as `cdn.`. */
export function isOnSite(address: string, {url, aliases}: Site, withSubdomains = false): boolean {
  const host = siteOf(address)
  return (
    host !== '' &&
    [url, ...aliases]
      .map(siteOf)
      .some((own) => own === host || (withSubdomains && own !== '' && host.endsWith(`.${own}`)))
  )
}

export function pathOf(address: string): string {
  return percentDecode(new URL(address).pathname)
    .toLowerCase()
    .replace(/\/index\.php(?=\/|$)/, '')
    .replace(/\/+$/, '')
}
