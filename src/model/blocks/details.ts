import {element} from '../../lib/markup.ts'
import {type Block, objectType} from '../block.ts'
import {contentField} from '../fields.ts'
import {plainText, richText, typedList} from '../portable-text.ts'

export const details: Block = {
  schema: objectType('details', 'Details', {
    fields: [{name: 'summary', type: 'replatformCaption'}, contentField],
    ui: {
      icon: 'toggle-arrow-right',
      shows: 'content',
      describe: ({summary}) => ({title: plainText(summary) || 'Details', subtitle: 'Details'}),
    },
  }),
  fallback: ({summary, content}) => [...richText(summary), ...typedList(content)],
  html: ({summary, content}, write) =>
    element('details', {}, element('summary', {}, write.brief(summary)) + write.render(content)),
  markdown: ({summary, content}, write) =>
    write.join('<details>\n<summary>', write.render(summary), '</summary>', write.render(content), '</details>'),
}
