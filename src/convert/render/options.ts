import {schemeOf} from '../../lib/markup.ts'
import {asFields, asText, type Fields} from '../../lib/values.ts'
import {urlOf} from '../../model/portable-text.ts'
import type {Writer} from '../../model/writers.ts'

export interface RenderOptions {
  /** Write `html` objects as markup. By default they are escaped, since they can hold scripts. */
  allowHtml?: boolean
  /** With these two, a reference to an asset becomes its URL on Sanity's CDN. */
  projectId?: string
  dataset?: string
  /** Or give an asset's URL yourself. */
  assetUrl?(id: string): string | undefined
  /** The URL of the document that an `internalLink` leads to. Default: its old URL. */
  documentUrl?(id: string): string | undefined
  /** Called for each type, mark or style that has no component. Default: `console.warn`. */
  onMissingComponent?(message: string, missing: {type: string; nodeType: string}): void
}

const LINK_SCHEMES = ['', 'http', 'https', 'mailto', 'tel', 'sms', 'ftp']

/** Returns empty text, which stands in for what is missing. */
export function reportMissing(options: RenderOptions, type: string, nodeType: string): string {
  const message =
    nodeType === 'asset'
      ? `The asset "${type}" has no URL. Pass projectId and dataset, or assetUrl.`
      : `There is no component for the ${nodeType} "${type}".`
  if (options.onMissingComponent) options.onMissingComponent(message, {type, nodeType})
  else console.warn(message)
  return ''
}

/** The URL, or nothing when following it could run a script. */
function safeHref(url: unknown): string {
  return LINK_SCHEMES.includes(schemeOf(asText(url))) ? asText(url) : ''
}

function assetUrlOf(object: Fields, options: RenderOptions): string {
  const {url, _ref: reference} = asFields(object.asset)
  const id = asText(reference)
  if (url || !id) return asText(url) || urlOf(object).replace(/^file:\/\/\.\//, '')
  const {projectId, dataset} = options
  const onCdn =
    projectId &&
    dataset &&
    id.replace(/^(image|file)-(.+)-(\w+)$/, `https://cdn.sanity.io/$1s/${projectId}/${dataset}/$2.$3`)
  const found = options.assetUrl?.(id) ?? onCdn
  if (!found) reportMissing(options, id, 'asset')
  return found ?? ''
}

function sourceOf(object: Fields, options: RenderOptions): string {
  const url = assetUrlOf(object, options)
  return /^data:image\//.test(url) && /image/i.test(asText(object._type)) ? url : safeHref(url)
}

/** Where a link, a button or a linked image leads. */
export function targetOf(object: Fields, options: RenderOptions): string {
  const document = asText(asFields(object.reference)._ref)
  const upload = asFields(object.linkedFile ?? object.linkedImage)
  const moved = document
    ? options.documentUrl?.(document)
    : object.href && upload._type && assetUrlOf(upload, {...options, onMissingComponent: () => {}})
  const fragment = /#.*/.exec(asText(object.href))?.[0] ?? ''
  return safeHref(moved ? asText(moved).replace(/#.*|$/, () => fragment) : object.href)
}

/** What the HTML and the Markdown writer share. */
export function writerFor(render: Writer['render'], options: RenderOptions): Writer {
  return {
    render,
    sourceOf: (media) => sourceOf(media, options),
    targetOf: (link) => targetOf(link, options),
    missing: (type) => reportMissing(options, type, 'block'),
    allowHtml: options.allowHtml,
  }
}
