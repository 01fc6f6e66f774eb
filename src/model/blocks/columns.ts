import {element} from '../../lib/markup.ts'
import {type Block, counted, type Member, objectType} from '../block.ts'
import {contentField} from '../fields.ts'
import {plainText, typedList} from '../portable-text.ts'

const column: Member = objectType('column', 'Column', {
  fields: [contentField],
  ui: {icon: 'split-vertical', describe: ({content}) => ({title: plainText(content) || 'Column'})},
})

export const columns: Block = {
  schema: objectType('columns', 'Columns', {
    fields: [{name: 'columns', type: 'array', of: [column]}],
    ui: {icon: 'split-vertical', shows: 'block', describe: ({columns}) => counted('Columns', columns, 'column')},
  }),
  fallback: ({columns}) => typedList(columns).flatMap(({content}) => typedList(content)),
  html({columns}, write) {
    const parts = typedList(columns).map(({content}) => element('div', {class: 'column'}, write.render(content)))
    return element('div', {class: 'columns'}, parts.join(''))
  },
  markdown: ({columns}, write) => write.join(...typedList(columns).map(({content}) => write.render(content))),
}
