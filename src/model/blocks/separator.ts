import type {Block} from '../block.ts'
import {richText} from '../portable-text.ts'

export const separator: Block = {
  schema: {
    name: 'separator',
    title: 'Separator',
    type: 'object',
    // An object type must have a field.
    fields: [{name: 'style', type: 'string', description: 'Optional: a name for your site to style it by.'}],
    ui: {icon: 'remove', shows: 'block', describe: () => ({title: 'Separator'})},
  },
  fallback: () => richText('* * *'),
  html: () => '<hr>',
  markdown: () => '---',
}
