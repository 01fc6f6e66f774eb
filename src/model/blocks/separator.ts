import {type Block, objectType} from '../block.ts'
import {richText} from '../portable-text.ts'

export const separator: Block = {
  schema: objectType('separator', 'Separator', {
    // An object type must have a field.
    fields: [{name: 'style', type: 'string', description: 'Optional: a name for your site to style it by.'}],
    ui: {icon: 'remove', shows: 'block', describe: () => ({title: 'Separator'})},
  }),
  fallback: () => richText('* * *'),
  html: () => '<hr>',
  markdown: () => '---',
}
