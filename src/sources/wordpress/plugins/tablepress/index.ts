import {element} from '../../../../lib/markup.ts'
import {asFields, asList, asText, type Fields, parseJson} from '../../../../lib/values.ts'
import type {Warning} from '../../../../lib/warning.ts'
import type {WxrIndex} from '../../wxr/wxr-index.ts'
import {contentOf, metaOf, textOf, type XmlRecord} from '../../wxr/xml-record.ts'
import type {Plugin} from '../plugin.ts'
import {isFormula, withResults} from './formulas.ts'

/** TablePress's tables, by each of the ids that its shortcode takes. */
function tablesIn(wxr: WxrIndex): Map<string, XmlRecord> {
  const rows = wxr.ofType('tablepress_table').filter(({status, isTooLarge}) => status !== 'trash' && !isTooLarge)
  return new Map(
    rows.flatMap((row) => {
      const record = wxr.record(row)
      return [metaOf(record)._tablepress_export_table_id].flat().map((id) => [asText(id), record] as const)
    }),
  )
}

/** Whether a shortcode's list, such as `2,4-6`, has this row or column. The list counts from one, and `place` from zero. */
function isListed(list: unknown, place: number): boolean {
  return asText(list)
    .split(',')
    .some((range) => {
      const [from = 0, to = from] = range
        .split('-')
        .map((end) => (/^\s*[a-z]\s*$/i.test(end) ? Number.parseInt(end, 36) - 9 : Number(end)))
      return range.trim() === 'all' || (from <= place + 1 && place + 1 <= to)
    })
}

function visibleCells(record: XmlRecord, attributes: Fields): string[][] {
  const visibility = asFields(parseJson(asText(metaOf(record)._tablepress_table_visibility)))
  const isShown = (kind: 'rows' | 'columns', place: number): boolean =>
    isListed(attributes[`show_${kind}`], place) ||
    (asList(visibility[kind])[place] !== 0 && !isListed(attributes[`hide_${kind}`], place))
  const cells = asList(parseJson(contentOf(record))).map((row) => asList(row).map(asText))
  return withResults(cells)
    .filter((_, y) => isShown('rows', y))
    .map((row) => row.filter((_, x) => isShown('columns', x)))
}

/** The table as visitors saw it, without its hidden rows and columns. */
function tableHtml(record: XmlRecord, attributes: Fields, warnings: Warning[]): string {
  const options = asFields(parseJson(asText(metaOf(record)._tablepress_table_options)))
  const cells = visibleCells(record, attributes)
  const formula = cells.flat().find(isFormula)
  if (formula)
    warnings.push({
      code: 'table-formula',
      message:
        'An export holds a table’s formulas and not their results. One could not be worked out, so its cell holds the formula.',
      advice: 'Type the results in the Studio, or import through REST.',
      detail: formula,
    })
  /** A cell spans the cells after it that hold the `marker`. */
  function spanFrom(cellAt: (step: number) => string | undefined, marker: string): number | undefined {
    let count = 1
    while (cellAt(count) === marker) count++
    return count > 1 ? count : undefined
  }
  const rows = cells.map((row, y) => {
    const html = row.map((text, x) => {
      if (/^#(col|row)?span#$/.test(text)) return ''
      const colspan = spanFrom((step) => row[x + step], '#colspan#')
      const rowspan = spanFrom((step) => cells[y + step]?.[x], '#rowspan#')
      return element(y < Number(options.table_head) ? 'th' : 'td', {colspan, rowspan}, text.replaceAll('\n', '<br>'))
    })
    return element('tr', {}, html.join(''))
  })
  const caption = [
    options.print_name && textOf(record, 'title'),
    options.print_description && textOf(record, 'excerpt:encoded'),
  ]
  return element('table', {}, element('caption', {}, caption.filter(Boolean).join('<br>')) + rows.join(''))
}

/** Over REST, the table is in the rendered content. */
export const tablePress: Plugin = {
  types: {part: /^tablepress_table$/},
  plainShortcodes: ['table'],
  readExport(wxr) {
    const tables = tablesIn(wxr)
    return {
      output(name, attributes, _, warnings) {
        const record = name === 'table' ? tables.get(asText(attributes.id)) : undefined
        return record && tableHtml(record, attributes, warnings)
      },
    }
  },
}
