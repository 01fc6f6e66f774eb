import type {SchemaTypeDefinition} from '@sanity/types'
import type {Member} from './block.ts'
import {documentTypes} from './documents/index.ts'
import {hrefField, imageFields, linkedUploadFields, newTabField, referenceField} from './fields.ts'
import {imported} from './objects/imported.ts'
import {portableTextTypes} from './rich-text.ts'

const seo: SchemaTypeDefinition = {
  name: 'replatformSeo',
  title: 'SEO',
  type: 'object',
  options: {collapsible: true, collapsed: true},
  fields: [
    {name: 'title', type: 'string'},
    {name: 'description', type: 'text', rows: 3},
    {name: 'canonical', title: 'Canonical URL', type: 'string'},
    {name: 'image', type: 'image', fields: imageFields},
    {name: 'noIndex', title: 'Hide from search engines', type: 'boolean'},
  ],
}

export const menuItem: Member = {
  name: 'menuItem',
  title: 'Menu item',
  type: 'object',
  fields: [
    {name: 'title', type: 'string'},
    referenceField,
    hrefField,
    ...linkedUploadFields,
    newTabField,
    {name: 'items', type: 'replatformMenuItems'},
  ],
  preview: {select: {title: 'title', subtitle: 'href'}},
  ui: {icon: 'link'},
}

/** The content model. It loads no React, so that imports can read it, and no Node module, so that a Studio can. */
export const schemaTypes: SchemaTypeDefinition[] = [
  ...documentTypes,
  imported,
  seo,
  {name: 'replatformMenuItems', title: 'Menu items', type: 'array', of: [menuItem]},
  ...portableTextTypes,
]
