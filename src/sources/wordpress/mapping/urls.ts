import {percentDecode} from '../../../lib/text.ts'
import {unique} from '../../../lib/values.ts'
import type {Site} from '../site.ts'

export const siteOf = (url: string): string => (URL.canParse(url) ? new URL(url).host.replace(/^www\./, '') : '')

const knownHosts = new WeakMap<string[], {count: number; hosts: string[]}>()

/** A site that is read through its API gains aliases as its posts come. */
function hostsIn(urls: string[]): string[] {
  const known = knownHosts.get(urls)
  if (known?.count === urls.length) return known.hosts
  const hosts = unique(urls.map(siteOf)).filter(Boolean)
  knownHosts.set(urls, {count: urls.length, hosts})
  return hosts
}

/** Whether a URL is on the site, under any of its names. Media may also be on a subdomain such as `cdn.`. */
export function isOnSite(address: string, {url, aliases, mediaHosts}: Site, isMedia = false): boolean {
  const host = siteOf(address)
  const own = [siteOf(url), ...hostsIn(aliases)].filter(Boolean)
  if (own.includes(host)) return true
  return isMedia && (hostsIn(mediaHosts).includes(host) || own.some((name) => host.endsWith(`.${name}`)))
}

/** The path below whichever of the site's homes the URL is under. Undefined for another site in a network. */
export function pathBelowHome(address: string, {url, aliases}: Site): string | undefined {
  const [host, path] = [siteOf(address), pathOf(address)]
  const homes = [url, ...aliases].filter((home) => siteOf(home) === host).map(pathOf)
  // A site in a folder has its network's URL among its aliases.
  const own = siteOf(url) === host && pathOf(url) ? homes.filter(Boolean) : homes
  const [home] = own.filter((folder) => `${path}/`.startsWith(`${folder}/`)).sort((a, b) => b.length - a.length)
  return home === undefined ? undefined : path.slice(home.length)
}

export function pathOf(url: string): string {
  return percentDecode(new URL(url).pathname)
    .toLowerCase()
    .replace(/\/index\.php(?=\/|$)/, '')
    .replace(/\/+$/, '')
}
