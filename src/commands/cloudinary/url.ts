import {percentDecode} from '../../lib/text.ts'
import {lookUp} from '../../lib/values.ts'

export interface Scope {
  /** Only this account. */
  cloud?: string
  /** Custom domains. */
  hosts: string[]
}

/** A delivery URL, taken apart. */
export interface DeliveryUrl {
  text: string
  /** The origin, and the cloud's segment if the URL has such a segment. */
  base: string
  cloud: string
  resourceType: string
  deliveryType: string
  isSigned: boolean
  transformations: string[]
  version?: number
  /** As written, percent-encoded, without its extension unless it is raw. */
  publicId: string
  extension: string
}

const SHORT_FORMS: Record<string, [string, string]> = {
  iu: ['image', 'upload'],
  images: ['image', 'upload'],
  videos: ['video', 'upload'],
  files: ['raw', 'upload'],
  private_images: ['image', 'private'],
  authenticated_images: ['image', 'authenticated'],
}
const KEYS = 'a|ac|af|ar|b|bo|br|c|co|cs|d|dl|dn|dpr|du|e|eo|f|fl|fn|fps|g|h|if|ki|l|o|p|pg|q|r|so|sp|t|u|vc|vs|w|x|y|z'
const PARAMETER = new RegExp(`^(?:${KEYS}|\\$\\w+)_.`)
/** Values that no folder is likely to be named after. */
const CERTAIN =
  /^([a-z]{1,3}_(-?\d[\d.:]*|auto\S*)|c_(l?fill|m?fit|limit|scale|[lm]?pad|crop|thumb)|f_(jpe?g|png|webp|avif|gif)|g_(faces?|center|north|south|east|west)\w*|r_max|e_(grayscale|sepia|sharpen|\w+:.+)|fl_\w+)$/
const FORMATS =
  /\.(jpe?g|jp2|jxl|png|gif|webp|avif|hei[cf]|tiff?|bmp|ico|svg|pdf|psd|eps|ai|json|css|mp[34d]|m4[av]|m3u8|mov|mkv|avi|webm|og[gv]|wav|aac|flac|flv)$/i

export const isPrivate = ({deliveryType}: DeliveryUrl): boolean => /^(private|authenticated)$/.test(deliveryType)

export const endsLikeFile = (publicId: string): boolean => FORMATS.test(publicId)

const startsResource = (segment = ''): boolean =>
  /^(image|video|raw)$/.test(segment) || Object.hasOwn(SHORT_FORMS, segment)

/** `t_shirts/` may be a folder. In a URL without a version it stays in the public id, which works in both cases. */
function isTransformation(segment: string): boolean {
  const parts = percentDecode(segment).split(',')
  return parts.every((part) => PARAMETER.test(part)) && (parts.length > 1 || CERTAIN.test(parts[0] ?? ''))
}

function accountOf(url: URL, segments: string[], {cloud, hosts}: Scope): {base: string; cloud: string} | undefined {
  const privateCloud = /^(.+)-res(-\d)?\.cloudinary\.com$/.exec(url.hostname)?.[1]
  if (privateCloud) return {base: url.origin, cloud: privateCloud}
  const isShared = /^res(-\d)?\.cloudinary\.com$/.test(url.hostname)
  if (!isShared && !hosts.some((host) => [url.host, url.hostname].includes(host))) return undefined
  if (!isShared && (startsResource(segments[0]) || !(startsResource(segments[1]) || segments[0] === cloud)))
    return {base: url.origin, cloud: cloud ?? url.host}
  const name = segments.shift() ?? ''
  return {base: `${isShared ? 'https://res.cloudinary.com' : url.origin}/${name}`, cloud: name}
}

/** For a URL without a version. `remote` is where a fetched URL starts, or -1. */
function publicIdStart(segments: string[], remote: number): number {
  if (remote >= 0) return remote
  return segments.findIndex((segment, index) => index === segments.length - 1 || !isTransformation(segment))
}

/** Takes the types off the start of `segments`. In a short form but `iu`, a name for search engines follows the id. */
function takeTypes(segments: string[]): {resourceType: string; deliveryType: string; hasSeoSuffix: boolean} {
  const short = lookUp(SHORT_FORMS, segments[0] ?? '')
  const hasSeoSuffix = short !== undefined && segments.shift() !== 'iu'
  const [resourceType = 'image', deliveryType = 'upload'] =
    short ?? (startsResource(segments[0]) ? segments.splice(0, 2) : [])
  return {resourceType, deliveryType, hasSeoSuffix}
}

/** Takes all that precedes the public id off the start of `segments`. */
function takeTransformations(segments: string[]): Pick<DeliveryUrl, 'transformations' | 'version'> {
  const remote = segments.findIndex((segment) => /^https?(:|%3a)/i.test(segment))
  const versionAt = segments.slice(0, remote < 0 ? -1 : remote).findIndex((segment) => /^v\d+$/.test(segment))
  const count = versionAt >= 0 ? versionAt : publicIdStart(segments, remote)
  const transformations = segments.splice(0, Math.max(0, count)).map(percentDecode)
  return {transformations, version: versionAt >= 0 ? Number(segments.shift()?.slice(1)) : undefined}
}

/** Undefined for a URL that is not Cloudinary's, or is outside the scope. */
export function parseUrl(text: string, scope: Scope): DeliveryUrl | undefined {
  const absolute = text.replace(/^\/\//, 'https://')
  if (!/^https?:/.test(absolute) || !URL.canParse(absolute)) return undefined
  const url = new URL(absolute)
  const segments = url.pathname.split('/').slice(1)
  const account = accountOf(url, segments, scope)
  if (!account || (scope.cloud && account.cloud !== scope.cloud)) return undefined

  const {resourceType, deliveryType, hasSeoSuffix} = takeTypes(segments)
  const isSigned = /^s--[\w-]{8,32}--$/.test(segments[0] ?? '') && Boolean(segments.shift())
  const variant = takeTransformations(segments)

  const isRaw = resourceType === 'raw'
  const ending = (deliveryType !== 'fetch' && (isRaw ? /\.\w+$/ : FORMATS).exec(segments.at(-1) ?? '')?.[0]) || ''
  const stem =
    hasSeoSuffix && segments.length > 1
      ? segments.slice(0, -1).join('/')
      : segments.join('/').slice(0, ending ? -ending.length : undefined)
  const publicId = isRaw && !stem.endsWith(ending) ? stem + ending : stem
  if (!publicId) return undefined
  const extension = isRaw ? '' : ending.slice(1).toLowerCase()
  return {text: absolute, ...account, resourceType, deliveryType, isSigned, ...variant, publicId, extension}
}

/** A URL in text ends before punctuation, and before a bracket that it did not open. */
const IN_TEXT =
  /(?:https?:)?\/\/(?:[^\s"'<>()[\]\\`|]|\([^\s"'<>()]*\))*(?:[^\s"'<>()[\]\\`|.,;:!?*]|\([^\s"'<>()]*\))/g

export function mayHoldUrl(text: string, {hosts}: Scope): boolean {
  return text.includes('cloudinary.com') || hosts.some((host) => text.includes(host))
}

/** Calls `replace` for each Cloudinary URL in `text`, which returns the new URL, or nothing to keep the old URL. */
export function replaceUrls(text: string, scope: Scope, replace: (url: DeliveryUrl) => string | undefined): string {
  return text.replace(IN_TEXT, (written) => {
    const url = parseUrl(written, scope)
    return (url && replace(url)) ?? written
  })
}
