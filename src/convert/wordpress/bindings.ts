import {element, escapeHtml} from '../../lib/markup.ts'
import {asFields, asText, type Fields, lookUp} from '../../lib/values.ts'
import type {Context} from '../context.ts'

// A block can take some of its attributes from a post's meta, or from the use of the pattern that it stands in.

/** The values that replace a block's saved values, if there are any. */
export function boundValues(attributes: Fields, overrides: Fields, context: Context): Fields | undefined {
  if (!attributes.metadata) return undefined
  const {name, bindings} = asFields(attributes.metadata)
  const values = {...asFields(lookUp(overrides, asText(name)))}
  for (const [attribute, binding] of Object.entries(asFields(bindings))) {
    const {source, args} = asFields(binding)
    if (source === 'core/pattern-overrides') continue
    const key = asText(asFields(args).key)
    // WordPress does not show protected meta.
    const isMeta = /^(core\/post-meta|acf\/field)$/.test(asText(source)) && !key.startsWith('_')
    const value = isMeta && context.options.lookups?.meta?.(key)
    if (value) values[attribute] = value
    else {
      context.unresolved.add('<!-- wp:')
      context.warn({
        code: 'unknown-binding',
        name: asText(source),
        message: `A block takes its content from "${asText(source)}", and that value was not found.`,
        advice: 'Check the block in the Studio. An import through REST takes what the site shows.',
        detail: key,
      })
    }
  }
  return Object.keys(values).length ? values : undefined
}

function withAttribute(html: string, tag: string, name: string, value: unknown): string {
  if (value === undefined) return html
  // Of two attributes with one name, the first counts.
  return html.replace(new RegExp(`<${tag}\\b`), () => `<${tag} ${name}="${escapeHtml(asText(value))}"`)
}

function withInner(html: string, tag: string, value: unknown): string {
  const opening = new RegExp(`<(${tag})\\b[^<>]*>`).exec(html)
  if (value === undefined || !opening) return html
  const start = opening.index + opening[0].length
  // A list's item keeps the list inside it.
  const nested = html.slice(start).search(/<[uo]l\b/)
  const end = nested < 0 ? html.lastIndexOf(`</${opening[1]}>`) : start + nested
  return html.slice(0, start) + asText(value) + html.slice(end < start ? html.length : end)
}

/** The saved markup, in which bound values replace the saved values. */
export function withValues(name: string, saved: string, values: Fields): string {
  const {content, url, alt, caption, text, linkTarget, rel} = values
  if (name === 'core/button') {
    const attributes = Object.entries({href: url, target: linkTarget, rel})
    return attributes.reduce((html, [key, value]) => withAttribute(html, 'a', key, value), withInner(saved, 'a', text))
  }
  if (name !== 'core/image') return withInner(saved, '[a-z][a-z\\d]*', content)
  const image = withAttribute(withAttribute(saved, 'img', 'src', url), 'img', 'alt', alt)
  if (caption === undefined || saved.includes('<figcaption')) return withInner(image, 'figcaption', caption)
  return image.replace('</figure>', () => `${element('figcaption', {}, asText(caption))}</figure>`)
}
