import {lookUp} from '../../lib/values.ts'
import type {DeliveryUrl} from './url.ts'

const FITS: Record<string, string> = {
  fill: 'crop',
  lfill: 'min',
  thumb: 'crop',
  fit: 'clip',
  limit: 'max',
  scale: 'scale',
  pad: 'fill',
  lpad: 'fillmax',
}
const FORMATS: Record<string, string> = {jpg: 'jpg', jpeg: 'jpg', png: 'png', webp: 'webp'}

function equivalent(part: string): [name: string, value: string] | 'default' | undefined {
  const [, key = '', value = ''] = /^([^_]*)_(.*)$/.exec(part) ?? []
  if (/^(q_auto(:\w+)?|g_center|dpr_1(\.0)?)$/.test(part)) return 'default'
  if (/^(w|h|q)$/.test(key) && /^\d+$/.test(value)) return [key, value]
  if (key === 'dpr' && /^[23](\.0)?$/.test(value)) return ['dpr', value.charAt(0)]
  if (part === 'f_auto') return ['auto', 'format']
  const fit = key === 'c' && lookUp(FITS, value)
  if (fit) return ['fit', fit]
  const format = key === 'f' && lookUp(FORMATS, value)
  return format ? ['fm', format] : undefined
}

/** The URL on Sanity's CDN that shows what a Cloudinary URL did, and the transformations that have no equivalent there. */
export function carryOver(
  {transformations, extension}: DeliveryUrl,
  assetUrl: string,
  isImage: boolean,
): {url: string; unmapped: string[]} {
  const parameters = new Map<string, string>()
  const unmapped: string[] = []
  for (const step of transformations) {
    // The sizes in an overlay's or a crop's step are not the image's, and Sanity resizes only once.
    const isForeign =
      /(^|,)([lu]_|fl_layer_apply|c_crop|if_)/.test(step) ||
      (/(^|,)[wh]_/.test(step) && (parameters.has('w') || parameters.has('h')))
    for (const part of isForeign ? [step] : step.split(',')) {
      const mapped = isForeign ? undefined : equivalent(part)
      if (!mapped || (!isImage && mapped !== 'default')) unmapped.push(part)
      else if (mapped !== 'default') parameters.set(...mapped)
    }
  }
  // Given both sides and no mode, Cloudinary stretches, while Sanity would fit.
  if (parameters.has('w') && parameters.has('h') && !parameters.has('fit')) parameters.set('fit', 'scale')
  const format = lookUp(FORMATS, extension)
  if (isImage && format && !assetUrl.endsWith(`.${format}`) && !parameters.has('fm')) parameters.set('fm', format)
  const query = new URLSearchParams([...parameters]).toString()
  return {url: query ? `${assetUrl}?${query}` : assetUrl, unmapped}
}
