import {createHash} from 'node:crypto'
import {element, escapeHtml} from '../../../lib/markup.ts'
import {joined, type Part} from '../text.ts'
import {STYLES} from './styles.ts'

export const text = (name: string, content: string | number, className?: string): string =>
  element(name, {class: className}, escapeHtml(typeof content === 'number' ? content.toLocaleString('en') : content))

/** A message, with what it puts between backticks as code. */
export const prose = (message: string): string => escapeHtml(message).replace(/`([^`]+)`/g, '<code>$1</code>')

export const whatToDo = (advice: string): string => element('p', {}, text('strong', 'What to do: ') + prose(advice))

/** Nothing for no items. */
export const bullets = (items: string[], className?: string): string =>
  items.length ? element('ul', {class: className}, items.map((item) => element('li', {}, item)).join('')) : ''

/** A card that opens to show `html`. */
export const fold = (summary: string, html: string, isOpen = false): string =>
  element('details', {class: 'card cause', open: isOpen ? 'open' : ''}, element('summary', {}, summary) + html)

export const countedHeading = (count: number, tone: string, heading: string): string =>
  text('span', count, `badge ${tone}`) + element('span', {}, prose(heading))

export const tile = (value: string | number, label: string, tone = ''): string =>
  element('li', {class: tone}, text('strong', value) + text('span', label))

interface Opening {
  kind: string
  /** The old place and the new place. */
  route: [from: string, to: string]
  time: string
  remark: string
  tone: string
  headline: string
  verdict: string
  tiles: Part[]
}

/** The top of a page: what ran and when, the verdict, and the main figures. */
export function opening({kind, route, time, remark, tone, headline, verdict, tiles}: Opening): string {
  const heading = route.map((place) => place.replace(/^https?:\/\//, '')).join(' → ')
  return `<header>${text('p', kind, 'eyebrow')}${text('h1', heading)}
${text('p', `${time.slice(0, 16).replace('T', ' ')} UTC · ${remark}`, 'muted')}</header>
<section class="card verdict ${tone}">${text('h2', headline)}${text('p', verdict)}</section>
<ul class="tiles">${joined('', tiles)}</ul>`
}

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
