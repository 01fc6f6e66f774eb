import {lookUp} from '../../lib/values.ts'
import {attribute, children, findAll, type HtmlElement, named} from '../dom.ts'

const TITLE_LEVELS: Record<string, string> = {title: '1', subtitle: '2'}

/** A document downloaded from Google Docs keeps its formatting in classes. This moves it to where the rules look. */
export function unpackGoogleDocs(body: HtmlElement): void {
  const elements = findAll(body, () => true)
  const sheet = elements
    .filter(named('style'))
    .map(({textContent}) => textContent)
    .join('')
  const styles = new Map([...sheet.matchAll(/\.(c\d+)\{([^{}]*)\}/g)].map(([, name, style]) => [name, style]))
  if (!styles.size) return
  for (const element of elements) {
    const classes = attribute(element, 'class').split(/\s+/)
    const style = classes.flatMap((name) => styles.get(name) ?? []).join(';')
    if (style && element.localName === 'span') element.setAttribute('style', `${attribute(element, 'style')};${style}`)

    const title = element.localName === 'p' && classes.map((name) => lookUp(TITLE_LEVELS, name)).find(Boolean)
    if (title) {
      element.setAttribute('role', 'heading')
      element.setAttribute('aria-level', title)
    }
    const depth = /\blst-kix_\w+-(\d)\b/.exec(attribute(element, 'class'))?.[1]
    for (const item of depth ? children(element) : []) item.setAttribute('aria-level', String(Number(depth) + 1))

    const href = attribute(element, 'href')
    const target = href.startsWith('https://www.google.com/url?') && new URL(href).searchParams.get('q')
    if (target) element.setAttribute('href', target)
  }
}
