import type {FieldDefinition} from '@sanity/types'

/** The type of a field that holds blocks inside a block. */
export const NESTED_CONTENT = 'replatformNestedContent'

/** For `hidden`, on a field that only an import fills. */
export const whenEmpty = ({value}: {value: unknown}): boolean => !value

export const contentField: FieldDefinition = {name: 'content', type: NESTED_CONTENT}
export const captionField: FieldDefinition = {name: 'caption', type: 'replatformCaption'}
export const altField: FieldDefinition = {name: 'alt', title: 'Alternative text', type: 'string'}
export const hrefField: FieldDefinition = {name: 'href', title: 'URL', type: 'string'}
export const newTabField: FieldDefinition = {name: 'newTab', title: 'Opens in a new tab', type: 'boolean'}

export const externalUrlField: FieldDefinition = {
  name: 'url',
  title: 'External URL',
  description: 'This was not uploaded. It is shown from this URL until you upload it.',
  type: 'string',
  hidden: whenEmpty,
}

/** The upload that a link's URL leads to. The upload outlives the old site, and the URL may not. */
export const linkedUploadFields: FieldDefinition[] = [
  {name: 'linkedFile', type: 'file', hidden: whenEmpty},
  {name: 'linkedImage', type: 'image', hidden: whenEmpty},
]

export const linkSettingFields: FieldDefinition[] = [
  newTabField,
  {name: 'rel', title: 'Relation', description: 'Such as nofollow or sponsored.', type: 'string'},
]

/** What links and menu items can point at. The plugin adds a site's own types. */
export const linkTargets = ['post', 'page', 'category', 'tag', 'author'].map((type) => ({type}))

/** Weak, since posts link in circles and to drafts, and a menu must not keep editors from unpublishing a page. */
export const referenceField: FieldDefinition = {
  name: 'reference',
  title: 'Document',
  type: 'reference',
  weak: true,
  to: linkTargets,
}

/** The link of a button or an image. */
export const linkFields = [hrefField, referenceField, ...linkedUploadFields, ...linkSettingFields]

/** The fields of an image that stands outside Portable Text, such as a featured image. */
export const imageFields: FieldDefinition[] = [altField, externalUrlField, ...linkedUploadFields]
