import {convert} from '../../convert/convert.ts'
import {markdownToHtml} from '../../convert/markdown/to-html.ts'
import type {ConvertOptions} from '../../convert/types.ts'
import {asText, type Fields, visitObjects} from '../../lib/values.ts'
import type {Warning} from '../../lib/warning.ts'
import type {Original} from '../../pipeline/source.ts'
import {PENDING_TEXT} from './helpers.ts'

/** Converts, in place, what `portableTextFrom` left in a document. Returns the original text, for the report. */
export function convertPendingText(
  document: Fields,
  options: ConvertOptions,
  warnings: Warning[],
): Original | undefined {
  const originals: Original[] = []
  visitObjects(document, (object) => {
    for (const [name, list] of Object.entries(object)) {
      if (!Array.isArray(list) || !list.some((item) => item?._type === PENDING_TEXT)) continue
      object[name] = list.flatMap((item) => {
        if (item?._type !== PENDING_TEXT) return [item]
        const original: Original = {format: item.from, text: asText(item.text)}
        const converted = convert(original.text, {...options, from: item.from})
        originals.push(original)
        warnings.push(...converted.warnings)
        return converted.blocks
      })
    }
  })
  if (originals.length < 2) return originals[0]
  return {
    format: 'html',
    text: originals.map(({format, text}) => (format === 'markdown' ? markdownToHtml(text) : text)).join('\n<hr>\n'),
  }
}
