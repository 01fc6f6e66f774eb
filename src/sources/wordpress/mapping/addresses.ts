import {percentDecode} from '../../../lib/text.ts'
import {unique} from '../../../lib/values.ts'
import type {Site} from '../site.ts'

export const siteOf = (address: string): string =>
  URL.canParse(address) ? new URL(address).host.replace(/^www\./, '') : ''

const knownHosts = new WeakMap<string[], {count: number; hosts: string[]}>()

/** A site that is read through its API gains aliases as its posts come. */
function hostsIn(addresses: string[]): string[] {
  const known = knownHosts.get(addresses)
  if (known?.count === addresses.length) return known.hosts
  const hosts = unique(addresses.map(siteOf)).filter(Boolean)
  knownHosts.set(addresses, {count: addresses.length, hosts})
  return hosts
}

/** Whether an address is on the site, under any of its names. Media may also be on a subdomain such as `cdn.`. */
export function isOnSite(address: string, {url, aliases, mediaHosts}: Site, isMedia = false): boolean {
  const host = siteOf(address)
  const own = [siteOf(url), ...hostsIn(aliases)].filter(Boolean)
  if (own.includes(host)) return true
  return isMedia && (hostsIn(mediaHosts).includes(host) || own.some((name) => host.endsWith(`.${name}`)))
}

/** The path below whichever of the site's homes the address is under. Undefined for another site in a network. */
export function pathBelowHome(address: string, {url, aliases}: Site): string | undefined {
  const [host, path] = [siteOf(address), pathOf(address)]
  const homes = [url, ...aliases].filter((home) => siteOf(home) === host).map(pathOf)
  // A site in a folder has its network's address among its aliases.
  const own = siteOf(url) === host && pathOf(url) ? homes.filter(Boolean) : homes
  const [home] = own.filter((folder) => `${path}/`.startsWith(`${folder}/`)).sort((a, b) => b.length - a.length)
  return home === undefined ? undefined : path.slice(home.length)
}

export function pathOf(address: string): string {
  return percentDecode(new URL(address).pathname)
    .toLowerCase()
    .replace(/\/index\.php(?=\/|$)/, '')
    .replace(/\/+$/, '')
}
