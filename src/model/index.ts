import type {SchemaTypeDefinition} from '@sanity/types'
import {portableTextTypes} from './blocks/index.ts'
import {author} from './documents/author.ts'
import {category} from './documents/category.ts'
import {comment} from './documents/comment.ts'
import {menu} from './documents/menu.ts'
import {page} from './documents/page.ts'
import {post} from './documents/post.ts'
import {siteSettings} from './documents/siteSettings.ts'
import {tag} from './documents/tag.ts'
import {imported} from './objects/imported.ts'
import {menuItems} from './objects/menuItems.ts'
import {seo} from './objects/seo.ts'

/** The content model. It loads no React, so that imports can read it; the plugin adds icons and previews. */
export const schemaTypes: SchemaTypeDefinition[] = [
  post,
  page,
  author,
  category,
  tag,
  comment,
  menu,
  siteSettings,
  imported,
  seo,
  menuItems,
  ...portableTextTypes,
]
