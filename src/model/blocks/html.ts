import {element, escapeHtml} from '../../lib/markup.ts'
import {asText, lookUp} from '../../lib/values.ts'
import {type Block, objectType} from '../block.ts'

const PURPOSES = {form: 'Form', listing: 'Listing', shop: 'Shop', other: 'Other'}

export const html: Block = {
  schema: objectType('html', 'HTML', {
    description: 'Markup that could not be converted.',
    fields: [
      {name: 'html', title: 'HTML', type: 'text', rows: 12},
      {name: 'name', description: 'The shortcode, block or widget of the old site.', type: 'string'},
      {name: 'purpose', type: 'string', options: {list: Object.keys(PURPOSES)}},
    ],
    ui: {
      icon: 'code',
      shows: 'block',
      describe({name, purpose}) {
        if (!purpose) return {title: 'HTML', subtitle: 'Kept as it was'}
        return {title: `${lookUp(PURPOSES, asText(purpose)) ?? PURPOSES.other}: ${asText(name)}, to rebuild`}
      },
    },
  }),
  repeatedFields: {html: ['name', 'purpose']},
  fallback: ({html}) => [{_type: 'code', code: html, language: 'html'}],
  html: ({html}, write) => (write.allowHtml ? asText(html) : element('pre', {class: 'html'}, escapeHtml(asText(html)))),
  markdown: ({html}, write) => (write.allowHtml ? asText(html) : write.fence(asText(html), 'html')),
}
