import type {Problem} from '../../../lib/errors.ts'
import {tooLarge} from '../../../lib/io/sizes.ts'
import {shorten} from '../../../lib/text.ts'
import type {XmlRecord} from './xml-record.ts'

export const MAX_IDENTITY_LENGTH = 1000
/** The elements that tell what a record is, where it is, and whether it is public. */
export const IDENTITY_ELEMENTS = new Set([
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

/** What is kept of a record that is past the size limit: enough to name it, and to unpublish it. */
export function withIdentityOnly({name, values}: XmlRecord): XmlRecord {
  const kept = [...IDENTITY_ELEMENTS].flatMap((key) => {
    const text = values[key]
    return text === undefined ? [] : [[key, shorten(text, key === 'title' ? 120 : MAX_IDENTITY_LENGTH)]]
  })
  return {name, text: '', attributes: {}, values: Object.fromEntries(kept), children: [], isTooLarge: true}
}

export function tooLargeInExport(): Problem {
  return tooLarge(
    'In the export, it',
    'Shorten its text, custom fields or comments in WordPress, or move its embedded images into files. Then export again.',
  )
}
