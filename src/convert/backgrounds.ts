import {nameWords} from '../lib/text.ts'
import type {Context} from './context.ts'

const DECORATION =
  /^(patterns?|shapes?|textures?|overlay|noise|dots?|dotted|gradient|divider|separator|waves?|blob|lines?|shadow|mask|tile|stripes?|grid|spacer|blank|pixel|transparent|placeholder|icon|arrow|circle|ellipse|vector)$/

export function urlInStyle(style: string): string | undefined {
  return /background[\w-]*:[^;]*?url\(\s*['"]?([^'")]+)/i.exec(style)?.[1]?.trim()
}

/** A background image arrives once, and not if its format, its name or its tiling shows it to be decoration. */
export function isWorthKeeping(url: string, style: string, {backgrounds}: Context): boolean {
  const file = url.replace(/[?#].*/, '').replace(/.*\//, '')
  const isTiled = /(?<![\w-])(repeat(-[xy])?|tile)(?![\w:-])/.test(style) && !/\bcover\b/.test(style)
  const isDecoration = isTiled || /\.(svg|gif)$/i.test(file) || nameWords(file).some((word) => DECORATION.test(word))
  if (isDecoration || url.startsWith('data:') || backgrounds.has(url)) return false
  backgrounds.add(url)
  return true
}
