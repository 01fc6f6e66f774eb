import type {Warning} from '../../../lib/warning.ts'
import {optionalId} from '../common/values.ts'
import type {Extended, Gap, Post, Term} from '../site.ts'
import type {Answered, Extensible} from './plugin.ts'

export const isPostOrTerm = (item: Extensible): item is Post | Term => item.kind === 'post' || item.kind === 'term'

export const postsIn = (batch: Answered[]): Answered<Post>[] =>
  batch.flatMap(({item, answer}) => (item.kind === 'post' ? {item, answer} : []))

export const postsAndTermsIn = (batch: Answered[]): Answered<Post | Term>[] =>
  batch.flatMap(({item, answer}) => (isPostOrTerm(item) ? {item, answer} : []))

/** An item's `translations`. A pair that lacks its language or its id is left out. */
export function idsByLanguage(pairs: [language: string | undefined, id: unknown][]): Record<string, string> {
  return Object.fromEntries(
    pairs.map(([language, id]) => [language, optionalId(id)]).filter((pair) => pair.every(Boolean)),
  )
}

export function addGap(item: Extended, gap: Gap): void {
  item.gaps = [...(item.gaps ?? []), gap]
}

export function addWarning(item: Extended, warning: Warning): void {
  item.warnings = [...(item.warnings ?? []), warning]
}

/** The warning for content that a plugin holds, and that this run cannot get. */
export function unreadContent(plugin: string, message: string, advice: string, detail?: string): Warning {
  return {code: 'plugin-unread', name: plugin, message, advice, detail}
}
