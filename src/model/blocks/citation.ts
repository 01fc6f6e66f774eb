import {element} from '../../lib/markup.ts'
import type {Block} from '../block.ts'
import {plainText, richText} from '../portable-text.ts'

export const citation: Block = {
  schema: {
    name: 'citation',
    title: 'Citation',
    description: 'Who or what the quote above is from.',
    type: 'object',
    fields: [{name: 'citation', type: 'replatformCaption'}],
    ui: {
      icon: 'blockquote',
      describe: ({citation}) => ({title: plainText(citation) ? `— ${plainText(citation)}` : 'Citation'}),
    },
  },
  fallback: ({citation}) => richText(citation),
  html: ({citation}, write) => element('footer', {class: 'citation'}, write.brief(citation)),
  markdown: ({citation}, write) => `— ${write.render(citation)}`,
}
