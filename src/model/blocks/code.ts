import {element, escapeHtml} from '../../lib/markup.ts'
import {asText} from '../../lib/values.ts'
import {type Block, objectType} from '../block.ts'
import {paragraph, richText, span} from '../portable-text.ts'

export const code: Block = {
  schema: objectType('code', 'Code', {
    fields: [
      {name: 'code', type: 'text', rows: 12},
      {name: 'language', type: 'string'},
      {name: 'filename', title: 'File name', type: 'string'},
    ],
    ui: {
      icon: 'code-block',
      shows: 'block',
      describe: ({language, filename}) => ({title: asText(filename) || 'Code', subtitle: asText(language)}),
    },
  }),
  fallback: ({code, filename}) => [...richText(filename), paragraph([span(asText(code), ['code'])])],
  html({code, language, filename}) {
    const html = element('code', {class: language ? `language-${asText(language)}` : ''}, escapeHtml(asText(code)))
    return element('pre', {'data-filename': asText(filename)}, html)
  },
  markdown({code, language, filename}, write) {
    const info = filename ? `${asText(language) || 'text'} title="${asText(filename)}"` : asText(language)
    return write.fence(asText(code), info)
  },
}
