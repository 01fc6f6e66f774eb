const ESCAPES: Record<string, string> = {'&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;'}

export function escapeHtml(text: string): string {
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (character) => ESCAPES[character] ?? character) : text
}

type Attributes = Record<string, string | number | undefined>

/** One element. Attributes are escaped and empty ones left out; `html` is markup. Without `html`, the tag is void. */
export function element(name: string, attributes: Attributes, html?: string): string {
  let tag = `<${name}`
  for (const key in attributes) {
    const value = attributes[key]
    if (value !== undefined && (value !== '' || key === 'alt')) tag += ` ${key}="${escapeHtml(String(value))}"`
  }
  return html === undefined ? `${tag}>` : `${tag}>${html}</${name}>`
}

/** The scheme as a browser reads it, which ignores control characters. Empty for a relative URL. */
export function schemeOf(url: string): string {
  const start = url.slice(0, url.indexOf(':') + 1).replace(/[\p{Cc} ]/gu, '')
  return /^[a-z][a-z\d+.-]*:/i.test(start) ? start.slice(0, -1).toLowerCase() : ''
}
