import type {LookupAddress} from 'node:dns'
import {lookup} from 'node:dns/promises'
import type {LookupFunction} from 'node:net'
import ipaddr from 'ipaddr.js'
import {Problem} from '../errors.ts'

export type Resolver = (hostname: string) => Promise<LookupAddress[]>

export const systemResolver: Resolver = (hostname) => lookup(hostname, {all: true})

export class RefusedAddress extends Problem {
  constructor(host: string) {
    super(
      `${host} is a private or loopback address, and content may not point the import at those.`,
      `If you trust it, add --allow-host ${host}.`,
    )
  }
}

export const bareHost = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '')

/** `unicast` for a public address, `loopback`, `private` and so on for others, undefined for a name. */
export function rangeOf(host: string): string | undefined {
  return ipaddr.isValid(host) ? ipaddr.process(host).range() : undefined
}

/** Whether a site is on this machine, where plain HTTP exposes no password. */
export async function isLocalSite(url: URL, resolver: Resolver): Promise<boolean> {
  const host = bareHost(url)
  if (rangeOf(host)) return rangeOf(host) === 'loopback'
  if (/(^|\.)localhost$/.test(host)) return true
  // Development tools give their sites names such as club.test or club.local.
  const addresses = await resolver(host).catch(() => [])
  return addresses.length > 0 && addresses.every(({address}) => rangeOf(address) === 'loopback')
}

/** An allowed host with a port allows that port only. Without a port, it allows every port. */
export function isAllowed(url: URL, allowed: string[]): boolean {
  const withPort = `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`
  return allowed.some((entry) =>
    [url.hostname, bareHost(url), withPort].includes(entry.toLowerCase().replace(/^https?:\/\/|\/.*$/g, '')),
  )
}

/** The entries that allow a site's own host: its port, or both default ports. */
export function ownHost(siteUrl: string): string[] {
  if (!URL.canParse(siteUrl)) return []
  const url = new URL(siteUrl)
  // An export file names its own site, and must not name a cloud's metadata service.
  if (rangeOf(bareHost(url)) === 'linkLocal') return []
  return (url.port ? [url.port] : ['80', '443']).map((port) => `${url.hostname}:${port}`)
}

export async function publicAddresses(hostname: string, resolver: Resolver): Promise<LookupAddress[]> {
  const addresses = await resolver(hostname)
  if (addresses.some(({address}) => rangeOf(address) !== 'unicast')) throw new RefusedAddress(hostname)
  return addresses
}

/** Checks the very addresses that the socket then uses, so a name cannot change its answer in between. */
export function guardedLookup(resolver: Resolver): LookupFunction {
  return (hostname, options, callback) => {
    publicAddresses(hostname, resolver).then(
      (addresses) =>
        options.all ? callback(null, addresses) : callback(null, addresses[0]?.address ?? '', addresses[0]?.family),
      (error) => callback(error, ''),
    )
  }
}
