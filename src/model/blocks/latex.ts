import {element, escapeHtml} from '../../lib/markup.ts'
import {asText} from '../../lib/values.ts'
import {type Block, objectType} from '../block.ts'

/** A block and an inline object, in the shape of sanity-plugin-latex-input. */
export const latex: Block = {
  schema: objectType('latex', 'Formula', {
    fields: [{name: 'body', title: 'LaTeX', type: 'text', rows: 3}],
    ui: {icon: 'asterisk', describe: ({body}) => ({title: asText(body) || 'Formula'})},
  }),
  hasCommonName: true,
  fallback: ({body}) => [{_type: 'code', code: body, language: 'latex'}],
  // KaTeX and MathJax both find a formula by these signs.
  html: ({body}, _, isInline) =>
    isInline
      ? element('span', {class: 'math inline'}, escapeHtml(`\\(${asText(body)}\\)`))
      : element('div', {class: 'math display'}, escapeHtml(`\\[${asText(body)}\\]`)),
  markdown({body}, _, isInline) {
    // A Markdown parser that knows no formulas would take "<a" for a tag.
    const formula = asText(body).replace(/<(?=[a-z/!?])/gi, '< ')
    return isInline ? `$${formula.replace(/\s+/g, ' ')}$` : `$$\n${formula}\n$$`
  },
}
