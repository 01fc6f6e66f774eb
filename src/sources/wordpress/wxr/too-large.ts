import type {Problem} from '../../../lib/errors.ts'
import {tooLarge} from '../../../lib/io/sizes.ts'
import {shorten} from '../../../lib/text.ts'
import type {Post, Term} from '../site.ts'
import type {XmlRecord} from './xml-record.ts'

export const NAMING_LENGTH = 1000
/** The values that tell what a record is, where it is, and whether it is public. */
export const NAMING = new Set([
  'title',
  'link',
  'guid',
  'dc:creator',
  ...[
    'post_id post_type post_name post_parent post_password status menu_order attachment_url',
    'post_date post_date_gmt post_modified post_modified_gmt',
    'term_id term_taxonomy term_slug term_name term_parent',
    'category_nicename category_parent cat_name tag_slug tag_name',
    'author_id author_login author_display_name',
  ].flatMap((names) => names.split(' ').map((name) => `wp:${name}`)),
])

/** What is kept of a record that is past the limit: enough to name it, and to unpublish it. */
export function withNamesOnly({name, values}: XmlRecord): XmlRecord {
  const kept = [...NAMING].flatMap((key) => {
    const text = values[key]
    return text === undefined ? [] : [[key, shorten(text, key === 'title' ? 120 : NAMING_LENGTH)]]
  })
  return {name, text: '', attributes: {}, values: Object.fromEntries(kept), children: [], isTooLarge: true}
}

export function tooLargeInExport(): Problem {
  return tooLarge(
    'In the export, it',
    'Shorten its text, custom fields or comments in WordPress, or move its embedded images into files. Then export again.',
  )
}

/** Mapping an item reads its fields. These throw, so it fails as any other: by name, and unpublished if it is private. */
export function markUnreadable<T extends Post | Term>(item: T): T {
  return {
    ...item,
    get fields(): never {
      throw tooLargeInExport()
    },
  }
}

export const isUnreadable = (item: Post): boolean => Object.getOwnPropertyDescriptor(item, 'fields')?.get !== undefined
