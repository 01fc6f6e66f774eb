import {createHash} from 'node:crypto'
import {element, escapeHtml} from '../../../lib/markup.ts'
import {STYLES} from './styles.ts'

export const text = (name: string, content: string | number, className?: string): string =>
  element(name, {class: className}, escapeHtml(typeof content === 'number' ? content.toLocaleString('en') : content))

/** A message, with what it puts between backticks as code. */
export const prose = (message: string): string => escapeHtml(message).replace(/`([^`]+)`/g, '<code>$1</code>')

/** From where to where. */
export const routeHeading = (from: string, to: string): string =>
  text('h1', [from, to].map((place) => place.replace(/^https?:\/\//, '')).join(' → '))

export const tile = (value: string | number, label: string, tone = ''): string =>
  element('li', {class: tone}, text('strong', value) + text('span', label))

const allow = (code: string): string => `'sha256-${createHash('sha256').update(code).digest('base64')}'`

/** A page up to its open `main`. No script but `script` may run in it. */
export function pageStart(title: string, script = ''): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${allow(script)}; style-src ${allow(STYLES)}; img-src * file: data:; base-uri 'none'; form-action 'none'">
<meta name="referrer" content="no-referrer"><meta name="robots" content="noindex">
<title>${escapeHtml(title)}</title><style>${STYLES}</style></head>
<body><main>`
}
