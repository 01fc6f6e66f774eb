import {hostOf, pageKeyOf} from '../lib/urls.ts'
import {unique} from '../lib/values.ts'

/** Where a site is, and where it has been. */
export interface Homes {
  /** The home URL, without a closing slash. */
  url: string
  /** Other home URLs that the site has or had. The list may grow while the site is read. */
  aliases: string[]
  /** URLs on further hosts that serve the site's media. */
  mediaHosts: string[]
}

const knownHosts = new WeakMap<string[], {count: number; hosts: string[]}>()

/** Remembered, since every link asks. */
function hostsIn(urls: string[]): string[] {
  const known = knownHosts.get(urls)
  if (known?.count === urls.length) return known.hosts
  const hosts = unique(urls.map(hostOf)).filter(Boolean)
  knownHosts.set(urls, {count: urls.length, hosts})
  return hosts
}

/** Whether a URL is on the site, under any of its names. Media may also be on a subdomain such as `cdn.`. */
export function isOnSite(url: string, homes: Homes, isMedia = false): boolean {
  const host = hostOf(url)
  const own = [hostOf(homes.url), ...hostsIn(homes.aliases)].filter(Boolean)
  if (own.includes(host)) return true
  return isMedia && (hostsIn(homes.mediaHosts).includes(host) || own.some((name) => host.endsWith(`.${name}`)))
}

/** A URL's page key below the home that it is under. Undefined for another site on the same host. */
export function pathBelowHome(url: string, homes: Homes): string | undefined {
  const [host, path] = [hostOf(url), pageKeyOf(url)]
  const onHost = [homes.url, ...homes.aliases].filter((home) => hostOf(home) === host).map(pageKeyOf)
  // A site in a folder may have its network's root among its aliases.
  const isInFolder = hostOf(homes.url) === host && pageKeyOf(homes.url) !== ''
  const folders = isInFolder ? onHost.filter(Boolean) : onHost
  const [longest] = folders.filter((folder) => `${path}/`.startsWith(`${folder}/`)).sort((a, b) => b.length - a.length)
  return longest === undefined ? undefined : path.slice(longest.length)
}
