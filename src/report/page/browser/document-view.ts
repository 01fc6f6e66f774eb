import type {Comparison} from '../../comparison.ts'
import type {PageRow, PageSettings} from '../data.ts'
import {highlighted, linkTo, make, safeCopy} from './safe-markup.ts'

const shows = {markup: false, webPictures: false}
const TONES: Partial<Record<PageRow['outcome'], string>> = {
  created: 'good',
  updated: 'good',
  failed: 'bad',
  conflict: 'warn',
  gone: 'warn',
}

export function outcomeBadge({outcome}: PageRow, {outcomeLabels}: PageSettings): HTMLElement {
  return make('span', `badge ${TONES[outcome] ?? ''}`, outcomeLabels[outcome])
}

async function loadComparison([chunk, place]: [number, number]): Promise<Comparison> {
  const bytes = Uint8Array.from(atob(document.getElementById(`chunk-${chunk}`)?.textContent ?? ''), (character) =>
    character.charCodeAt(0),
  )
  return (await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json())[place]
}

function sides({source, bodies, fields, assets, loss}: Comparison, {assetFolder}: PageSettings): HTMLElement {
  function pictureAt(address: string): string | undefined {
    const name = (path: string): string => path.replace(/.*\/|(-\d+x\d+|-scaled)?\.\w+(\?.*)?$/g, '')
    const id =
      /^\/asset\/(image-[\w-]+)$/.exec(address)?.[1] ??
      (Object.entries(assets).find(([known]) => known.endsWith(address)) ??
        Object.entries(assets).find(([known]) => name(known) === name(address)))?.[1]
    const uploaded = id?.replace(
      /^(\w+)-(.+)-(\w+)$/,
      (_, kind, file, extension) => `${assetFolder.replace('{kind}', `${kind}s`)}${file}.${extension}`,
    )
    const location = uploaded ?? address
    // Nothing is fetched from the web until the reader asks for it.
    if (/^https?:\/\//.test(location)) return shows.webPictures ? location : undefined
    return uploaded ?? (address.startsWith('data:image/') ? address : undefined)
  }
  const side = (heading: string, ...content: Node[]): HTMLElement =>
    make('section', 'card', make('h3', 'eyebrow', heading), ...content)
  const body = (className: string, parts: (Node | string)[]): HTMLElement => {
    const holder = Object.assign(make(className === 'markup' ? 'pre' : 'div', className), {dir: 'auto'})
    for (const part of parts) holder.append(part)
    return holder
  }
  const result = side(
    'Result',
    ...bodies.flatMap(([name, html], index) => [
      ...(index ? [make('h3', 'eyebrow', name)] : []),
      body('body', safeCopy(html, pictureAt)),
    ]),
    make('dl', 'fields', ...fields.flatMap(([name, value]) => [make('dt', '', name), make('dd', '', value)])),
  )
  if (!source) return make('div', 'sides', result)
  const isMarkup = !shows.markup && /^(html|wordpress)$/.test(source.format) && !source.text.startsWith('[{')
  const isClassic = source.format === 'wordpress' && !source.text.includes('<!-- wp:')
  const original = isMarkup
    ? body(isClassic ? 'body lines' : 'body', safeCopy(source.text, pictureAt, loss))
    : body('markup', highlighted(source.text, loss))
  return make('div', 'sides', side('Source', original), result)
}

function lossNote({source, loss}: Comparison): HTMLElement[] {
  if (!source || source.format === 'record') return []
  if (!loss)
    return [make('p', 'note good', 'Loss check: every word, link, image and table of the source is in the result.')]
  const parts = Object.entries({
    Words: loss.words.slice(0, 200).join(' '),
    Links: loss.links.join(' '),
    Images: loss.images.join(' '),
    Tables: loss.tables || '',
  })
  return [
    make(
      'div',
      'note bad',
      make('strong', '', 'Loss check: the result lacks what is marked in the source.'),
      ...parts.filter(([, lost]) => lost).map(([kind, lost]) => make('div', '', `${kind}: ${lost}`)),
    ),
  ]
}

export async function openDocument(row: PageRow, settings: PageSettings): Promise<void> {
  const dialog = document.getElementById('view') as HTMLDialogElement
  const comparison = row.comparison && (await loadComparison(row.comparison))
  const close = Object.assign(make('button', '', 'Close'), {onclick: () => dialog.close()})
  const facts = make(
    'p',
    'muted',
    outcomeBadge(row, settings),
    ` ${row.type} · ${row.id}`,
    ...(row.url ? [' · ', linkTo(make('a', '', row.url), row.url)] : []),
  )
  const warnings = (row.warnings ?? []).map(([cause, detail]) =>
    make('p', 'note warn', make('strong', '', settings.causes[cause]?.message ?? ''), ` ${detail ?? ''}`),
  )
  const heading = Object.assign(make('h2', '', row.title || row.id), {id: 'view-title'})
  dialog.replaceChildren(
    make('header', '', make('div', '', heading, facts), close),
    ...(row.reason ? [make('p', 'note warn', row.reason)] : []),
    ...warnings,
  )

  if (comparison) {
    const holder = make('div', '', sides(comparison, settings))
    const toggle = (key: keyof typeof shows, label: string): HTMLElement => {
      const box = Object.assign(make('input'), {type: 'checkbox', checked: shows[key]})
      box.onchange = () => {
        shows[key] = box.checked
        holder.replaceChildren(sides(comparison, settings))
      }
      return make('label', '', box, ` ${label}`)
    }
    dialog.append(
      ...lossNote(comparison),
      make(
        'div',
        'switches',
        toggle('markup', 'Show the source’s markup'),
        toggle('webPictures', 'Load pictures from the web'),
      ),
      holder,
    )
  }
  dialog.showModal()
}
