import {nameWords} from '../lib/text.ts'
import type {Context} from './context.ts'
import {wordSet} from './words.ts'

const DECORATION =
  wordSet(`pattern patterns shape shapes texture textures overlay noise dot dots dotted gradient divider
  separator wave waves blob line lines shadow mask tile stripe stripes grid spacer blank pixel transparent placeholder
  icon arrow circle ellipse vector`)

export function urlInStyle(style: string): string | undefined {
  return /background[\w-]*:[^;]*?url\(\s*['"]?([^'")]+)/i.exec(style)?.[1]?.trim()
}

/** A background image arrives once, and not if its format, its name or its tiling shows it to be decoration. */
export function isWorthKeeping(url: string, style: string, {backgrounds}: Context): boolean {
  const file = url.replace(/[?#].*/, '').replace(/.*\//, '')
  const isTiled = /(?<![\w-])(repeat(-[xy])?|tile)(?![\w:-])/.test(style) && !/\bcover\b/.test(style)
  const isDecoration = isTiled || /\.(svg|gif)$/i.test(file) || nameWords(file).some((word) => DECORATION.has(word))
  if (isDecoration || url.startsWith('data:') || backgrounds.has(url)) return false
  backgrounds.add(url)
  return true
}
