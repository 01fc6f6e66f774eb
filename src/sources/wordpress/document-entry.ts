import type {Original} from '../../pipeline/report/original.ts'
import type {DocumentEntry} from '../../pipeline/source.ts'
import {fullerReading} from './advice.ts'
import type {MappedDocument} from './mapping/batch.ts'
import {bodyOf} from './mapping/body.ts'
import {PLUGINS} from './plugins/index.ts'
import type {Item, Post, Site} from './site.ts'

function originalOf(item: Item): Original | undefined {
  if (item.kind !== 'post' && item.kind !== 'comment') return undefined
  const {stored, rendered} = item.kind === 'post' ? bodyOf(item) : item.content
  if (stored) return {format: 'wordpress', text: stored}
  return rendered ? {format: 'html', text: rendered} : undefined
}

/** Anonymous callers see that a protected post exists, but not its text. */
function isBodyWithheld(item: Item): item is Post {
  return item.kind === 'post' && item.hasPassword && item.content.stored === undefined && !item.content.rendered
}

/** What one post was split into is known by that post, as what `transform` adds is. */
function originOf(item: Item, type: string): DocumentEntry['origin'] {
  const url = ('link' in item && item.link) || undefined
  const whole = item.kind === 'post' && item.splitFrom
  return whole ? {id: `${type}-${item.id}`, url, madeFrom: `${type}-${whole}`} : {id: item.id, url}
}

export function toDocumentEntry(
  mapped: MappedDocument<Item>,
  type: string,
  site: Site,
  givesWay: boolean,
): DocumentEntry {
  const {item, document, warnings, media} = mapped
  if (item.kind !== 'post') for (const plugin of PLUGINS) plugin.revise?.(document, warnings)
  const isPartial = isBodyWithheld(item) || (item.kind === 'author' && item.name === undefined)
  if (isBodyWithheld(item)) {
    warnings.push({
      code: 'protected-post',
      message: 'A password-protected post is a draft, and its text could not be read.',
      advice: site.isHosted
        ? `To get it, ${fullerReading(site)}.`
        : 'Set WP_USER and WP_APP_PASSWORD, or use an export file.',
    })
  }
  return {
    kind: 'document',
    document,
    origin: originOf(item, type),
    warnings,
    media,
    original: originalOf(item),
    isPartial,
    givesWay,
  }
}
