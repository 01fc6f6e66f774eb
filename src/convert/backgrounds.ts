import {nameWords} from '../lib/text.ts'
import type {Context} from './context.ts'

const DECORATION =
  /^(patterns?|shapes?|textures?|overlay|noise|dots?|dotted|gradient|divider|separator|waves?|blob|lines?|shadow|mask|tile|stripes?|grid|spacer|blank|pixel|transparent|placeholder|icon|arrow|circle|ellipse|vector)$/

export function addressInStyle(style: string): string | undefined {
  return /background[\w-]*:[^;]*?url\(\s*['"]?([^'")]+)/i.exec(style)?.[1]?.trim()
}

/** A background picture arrives once, and not if its format, its name or its tiling shows it to be decoration. */
export function isWorthKeeping(address: string, style: string, {backgrounds}: Context): boolean {
  const file = address.replace(/[?#].*/, '').replace(/.*\//, '')
  const isTiled = /(?<![\w-])(repeat(-[xy])?|tile)(?![\w:-])/.test(style) && !/\bcover\b/.test(style)
  const isDecoration = isTiled || /\.(svg|gif)$/i.test(file) || nameWords(file).some((word) => DECORATION.test(word))
  if (isDecoration || address.startsWith('data:') || backgrounds.has(address)) return false
  backgrounds.add(address)
  return true
}
