import type {PageRow} from '../data.ts'
import {openDocument, outcomeBadge} from './document-view.ts'
import {describeRow, rows, settings} from './page-data.ts'
import {make} from './safe-markup.ts'

const PAGE_SIZE = 50

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement

const searchable = rows.map(({title, id, url}) => `${title} ${id} ${url}`.toLowerCase())
const FILTERS = ['search', 'type', 'outcome', 'cause']
let matching = rows

function listItem(row: PageRow): HTMLElement {
  const count = row.warnings?.length ?? 0
  const button = make('button', '', make('span', '', row.title || row.id), make('span', 'muted', describeRow(row)))
  if (count) button.append(make('span', 'badge warn', `${count} ${count === 1 ? 'warning' : 'warnings'}`))
  button.append(outcomeBadge(row))
  button.onclick = () => openDocument(row)
  return make('li', '', button)
}

function showMore(): HTMLElement[] {
  const list = byId('list')
  const items = matching.slice(list.childElementCount, list.childElementCount + PAGE_SIZE).map(listItem)
  list.append(...items)
  byId('shown').textContent = `Showing ${list.childElementCount} of ${matching.length.toLocaleString('en')}`
  byId('more').hidden = list.childElementCount >= matching.length
  return items
}

function applyFilters(): void {
  const [search = '', type, outcome, cause] = FILTERS.map((id) => byId(id).value)
  const words = search.toLowerCase().split(/\s+/)
  const hasCause = ({warnings = []}: PageRow): boolean =>
    warnings.some(([number]) => cause === 'any' || String(settings.causes[number]?.kind) === cause)
  matching = rows
    .filter((_, index) => words.every((word) => searchable[index]?.includes(word)))
    .filter((row) => (!type || row.type === type) && (!outcome || row.outcome === outcome) && (!cause || hasCause(row)))
  byId('list').replaceChildren()
  showMore()
}

for (const type of [...new Set(rows.map((row) => row.type))].sort()) byId('type').append(new Option(type))
for (const id of FILTERS) byId(id).oninput = applyFilters
byId('more').onclick = () => showMore()[0]?.querySelector('button')?.focus()
for (const button of document.querySelectorAll<HTMLElement>('[data-open], [data-filter]')) {
  button.onclick = () => {
    const {open, filter = ''} = button.dataset
    const row = rows.find(({id}) => id === open)
    if (row) return openDocument(row)
    const [control, value = ''] = filter.split(':')
    for (const id of FILTERS) byId(id).value = id === control ? value : ''
    applyFilters()
    byId('search').focus()
    byId('documents').scrollIntoView()
  }
}
applyFilters()
