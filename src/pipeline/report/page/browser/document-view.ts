import type {Comparison} from '../../comparison.ts'
import type {PageRow} from '../data.ts'
import {describeRow, rowsById, settings, studioLinkOf} from './page-data.ts'
import {highlighted, linkTo, make, safeCopy} from './safe-markup.ts'

const shows = {markup: false, webImages: false}
const TONES: Partial<Record<PageRow['outcome'], string>> = {
  created: 'good',
  updated: 'good',
  failed: 'bad',
  conflict: 'warn',
  gone: 'warn',
}

export function outcomeBadge({outcome}: PageRow): HTMLElement {
  return make('span', `badge ${TONES[outcome] ?? ''}`, settings.outcomeLabels[outcome])
}

async function loadComparison([chunk, place]: [number, number]): Promise<Comparison> {
  const base64 = document.getElementById(`chunk-${chunk}`)?.textContent ?? ''
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))
  return (await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json())[place]
}

/** The value for a URL, or for another size of the same image. */
function findByUrl(table: Record<string, string>, url: string): string | undefined {
  const nameOf = (path: string): string => path.replace(/.*\/|(-\d+x\d+|-scaled)?\.\w+(\?.*)?$/g, '')
  const known = Object.entries(table)
  return (known.find(([key]) => key.endsWith(url)) ?? known.find(([key]) => nameOf(key) === nameOf(url)))?.[1]
}

/** Where the page may load an image from, if anywhere. */
function locateImage(url: string, {assets, localFiles = {}}: Comparison): string | undefined {
  const id = /^(?:\/asset\/)?(image-[\w-]+)$/.exec(url)?.[1] ?? findByUrl(assets, url)
  const [, kind, file, extension] = /^(\w+)-(.+)-(\w+)$/.exec(id ?? '') ?? []
  if (file) return `${settings.assetFolder.replace('{kind}', `${kind}s`)}${file}.${extension}`
  const onDisk = findByUrl(localFiles, url)
  if (onDisk) return onDisk
  // Nothing is fetched from the old site until the reader asks for it.
  return url.startsWith('data:image/') || (shows.webImages && /^https?:\/\//.test(url)) ? url : undefined
}

/** A field's value, with names and images in place of ids. */
function fieldValue(value: string, comparison: Comparison): (Node | string)[] {
  return value.split(/([,:] )/).map((part) => {
    const target = rowsById.get(part)
    if (target)
      return Object.assign(make('button', 'link', target.title || part), {onclick: () => openDocument(target)})
    const isOnDisk = Object.hasOwn(comparison.localFiles ?? {}, part) && /\.(avif|gif|jpe?g|png|svg|webp)$/i.test(part)
    if (!isOnDisk && !/^image-\w+-\d+x\d+-\w+$/.test(part))
      return /^\d{4}-\d\d-\d\dT[\d:]+Z$/.test(part) ? `${part.slice(0, 16).replace('T', ' ')} UTC` : part
    const src = locateImage(part, comparison)
    return src ? Object.assign(make('img'), {src, alt: 'The image'}) : 'An image'
  })
}

/** `featuredMedia` is "Featured media". */
const labelOf = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (first) => first.toUpperCase())

function sides(comparison: Comparison): HTMLElement {
  const {source, bodies, fields, loss} = comparison
  const imageAt = (url: string): string | undefined => locateImage(url, comparison)
  const side = (heading: string, ...content: Node[]): HTMLElement =>
    make('section', 'card', make('h3', 'eyebrow', heading), ...content)
  const body = (className: string, parts: (Node | string)[]): HTMLElement => {
    const holder = Object.assign(make(className === 'markup' ? 'pre' : 'div', className), {dir: 'auto'})
    for (const part of parts) holder.append(part)
    return holder
  }
  const texts = bodies.flatMap(([name, html], index) => [
    ...(index ? [make('h3', 'eyebrow', name)] : []),
    body('body', safeCopy(html, imageAt)),
  ])
  const list = make('dl', 'fields')
  for (const [name, value] of fields)
    list.append(make('dt', '', labelOf(name)), make('dd', '', ...fieldValue(value, comparison)))
  const result = side('Result', ...texts, list)
  if (!source) return make('div', 'sides', result)
  const isMarkup = !shows.markup && /^(html|wordpress)$/.test(source.format) && !source.text.startsWith('[{')
  const isClassic = source.format === 'wordpress' && !source.text.includes('<!-- wp:')
  const original = isMarkup
    ? body(isClassic ? 'body lines' : 'body', safeCopy(source.text, imageAt, loss))
    : body('markup', highlighted(source.text, loss))
  return make('div', 'sides', side('Source', original), result)
}

function lossNote({source, loss}: Comparison): HTMLElement | '' {
  if (!source || source.format === 'record') return ''
  if (!loss)
    return make('p', 'note good', 'Loss check: every word, link, image and table of the source is in the result.')
  const note = make('div', 'note bad', make('strong', '', 'Loss check: the result lacks what is marked in the source.'))
  const {words, links, images, tables} = loss
  const kinds = {Words: words.slice(0, 200).join(' '), Links: links.join(' '), Images: images.join(' '), Tables: tables}
  for (const [kind, lost] of Object.entries(kinds)) if (lost) note.append(make('div', '', `${kind}: ${lost}`))
  return note
}

/** The source beside the result, under the switches that change how they are shown. */
function switchableSides(comparison: Comparison): HTMLElement[] {
  const holder = make('div', '', sides(comparison))
  const toggle = (key: keyof typeof shows, label: string): HTMLElement => {
    const box = Object.assign(make('input'), {type: 'checkbox', checked: shows[key]})
    box.onchange = () => {
      shows[key] = box.checked
      holder.replaceChildren(sides(comparison))
    }
    return make('label', '', box, ` ${label}`)
  }
  const switches = [toggle('markup', 'Show the source’s markup'), toggle('webImages', 'Load images from the old site')]
  return [make('div', 'switches', ...switches), holder]
}

export async function openDocument(row: PageRow): Promise<void> {
  const dialog = document.getElementById('view') as HTMLDialogElement
  const comparison = row.comparison && (await loadComparison(row.comparison))
  const close = Object.assign(make('button', '', 'Close'), {onclick: () => dialog.close()})
  const links = Object.entries({'Open in the Studio': studioLinkOf(row), 'Open on the old site': row.url}).flatMap(
    ([label, url]) => (url ? [' · ', linkTo(make('a', '', label), url)] : []),
  )
  const facts = make('p', 'muted', outcomeBadge(row), ` ${describeRow(row)}`, ...links)
  const warnings = (row.warnings ?? []).map(([cause, detail]) =>
    make('p', 'note warn', make('strong', '', settings.causes[cause]?.message ?? ''), ` ${detail ?? ''}`),
  )
  const heading = Object.assign(make('h2', '', row.title || row.id), {id: 'view-title'})
  dialog.replaceChildren(
    make('header', '', make('div', '', heading, facts), close),
    ...(row.reason ? [make('p', 'note warn', row.reason)] : []),
    ...warnings,
  )
  if (comparison) dialog.append(lossNote(comparison), ...switchableSides(comparison))
  if (!dialog.open) dialog.showModal()
}
