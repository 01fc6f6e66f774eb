import {percentDecode} from '../../../lib/text.ts'
import {asText, type Fields, isObject, mapFields, parseJson} from '../../../lib/values.ts'
import {checkNesting} from '../../limits.ts'

// Builders pack lists, links and markup into single attributes, each in its own way.

export function decodeBase64(packed = ''): string | undefined {
  const text = packed.replace(/<[^<>]*>|\s/g, '')
  const isBase64 = /^[\w+/]+=*$/.test(text) && text.length % 4 === 0
  const decoded = isBase64 ? Buffer.from(text, 'base64').toString() : ''
  return decoded && !/\ufffd|(?![\t\n\r])\p{Cc}/u.test(decoded) ? decoded : undefined
}

/** `url:…|title:…|target:_blank`, and `tag:h2|color:…`. */
function unpackPairs(text: string): Fields {
  const pairs = text.split('|').flatMap((pair) => {
    const [, name, value = ''] = /^(\w+):(.*)$/s.exec(pair) ?? []
    return name ? [[name, percentDecode(value).trim()]] : []
  })
  return Object.fromEntries(pairs)
}

/** `URL|title|_blank` */
const LINK_WITH_TITLE = /^((?:https?:|[#/])[^|\s]*)\|([^|]*)\|?(_\w+)?$/
/** `90|Design|#036,80|Build` */
const LABELLED_NUMBERS = /^\d+\|[^,|]+(\|#\w+)?(,\d+\|[^,|]+(\|#\w+)?)*$/

/** Undoes percent-encoding and base64. */
function decodeText(text: string): string {
  if (/^%(5B|7B|3C)/i.test(text)) return percentDecode(text)
  const decoded = text.length >= 8 && !text.includes(' ') ? decodeBase64(text.replace(/^#E-8_/, '')) : undefined
  // A word can be valid base64 by chance, but does not then decode to markup or to words.
  const isMeant = decoded && /^\s*[[{<%]|\p{L}{2} \S|\S \p{L}{2}|%20|^\p{L}{4,}[.!?:]?$/u.test(decoded)
  return isMeant ? percentDecode(decoded) : text
}

function unpackText(text: string, depth: number): unknown {
  // Most values are a switch, a colour or a measure, and too short to be packed.
  if (/^[\w#. -]{0,7}$/.test(text)) return text
  if (/^\|*(url|title|target|tag):[^\s]/.test(text) || /^\|+$/.test(text)) return unpackPairs(text)
  const [isLink, url, title, target] = LINK_WITH_TITLE.exec(text) ?? []
  if (isLink) return {url, title, target}
  if (LABELLED_NUMBERS.test(text) && /\p{Lu}/u.test(text))
    return text.split(',').map((pair) => ({value: pair.split('|')[0], label: pair.split('|')[1]}))
  const decoded = decodeText(text)
  if (decoded !== text) return unpack(decoded, depth + 1)
  const json = /^\s*(\[\s*[{"]|\{\s*")/.test(text) ? parseJson(text) : undefined
  if (json !== undefined) return unpack(json, depth + 1)
  // Quotes and brackets would end a shortcode, so they are escaped.
  return text
    .replace(/%22|``|:quot:/g, '"')
    .replaceAll(':apos:', "'")
    .replace(/%91|`\{`/g, '&#91;')
    .replace(/%93|`\}`/g, '&#93;')
}

/** Settings with every packed value unpacked. */
export function unpack(value: unknown, depth = 0): unknown {
  checkNesting(depth)
  if (typeof value === 'string') return unpackText(value, depth)
  if (Array.isArray(value)) return value.map((item) => unpack(item, depth + 1))
  if (!isObject(value)) return value
  // Elementor's atomic widgets state the type of each value.
  if (asText(value.$$type)) return value.$$type === 'dynamic' ? undefined : unpack(value.value, depth + 1)
  const fields = mapFields(value, (field) => unpack(field, depth + 1))
  // PHP writes a list with gaps as an object.
  const names = Object.keys(fields)
  const isList = names.length > 0 && names.every((name) => /^[a-z_-]*\d+$/.test(name) && isObject(fields[name]))
  return isList ? Object.values(fields) : fields
}
