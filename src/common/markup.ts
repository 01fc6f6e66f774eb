const ESCAPES: Record<string, string> = {'&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;'}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ESCAPES[character] ?? character)
}

type Attributes = Record<string, string | number | undefined>

/** One element. Attributes are escaped and empty ones left out; `html` is markup. Without it, the tag is void. */
export function element(name: string, attributes: Attributes, html?: string): string {
  const listed = Object.entries(attributes)
    .filter(([key, value]) => value !== undefined && (value !== '' || key === 'alt'))
    .map(([key, value]) => ` ${key}="${escapeHtml(String(value))}"`)
  return `<${name}${listed.join('')}>${html === undefined ? '' : `${html}</${name}>`}`
}

/** The scheme as a browser reads it, which ignores control characters. Empty for a relative address. */
export function schemeOf(address: string): string {
  return /^([a-z][a-z\d+.-]*):/i.exec(address.replace(/[\p{Cc} ]/gu, ''))?.[1]?.toLowerCase() ?? ''
}
