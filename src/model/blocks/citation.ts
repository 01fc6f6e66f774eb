import {element} from '../../lib/markup.ts'
import {type Block, objectType} from '../block.ts'
import {plainText, richText} from '../portable-text.ts'

export const citation: Block = {
  schema: objectType('citation', 'Citation', {
    description: 'Who or what the quote above is from.',
    fields: [{name: 'citation', type: 'replatformCaption'}],
    ui: {
      icon: 'blockquote',
      describe: ({citation}) => ({title: plainText(citation) ? `— ${plainText(citation)}` : 'Citation'}),
    },
  }),
  fallback: ({citation}) => richText(citation),
  html: ({citation}, write) => element('footer', {class: 'citation'}, write.brief(citation)),
  markdown: ({citation}, write) => `— ${write.render(citation)}`,
}
