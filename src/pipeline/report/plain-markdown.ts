import MarkdownIt from 'markdown-it'

const parser = new MarkdownIt({html: true})

const FOOTNOTES_AND_TASKS = /\[\^[^[\]]+\]:?|^[ \t]*[-*+] \[[xX]\]/gm
/** Plain Markdown would find emphasis in formulas. */
const FORMULAS =
  /\$\$[^$`]{1,10000}\$\$|(?<![\w$])\$(?!\s)[^$`]{1,1000}(?<!\s)\$(?!\w)|\\[([][^`]{1,2000}?\\[)\]]|\\begin\{[^`]{1,5000}?\\end\{\w+/g
const BOX_MARKERS = /^([ \t>]*)(?::{3,}|!!!|\?\?\?\+?) ?(?:\{[^}\n]*\}|[\w-]*)(?: inline)?(?: end)?|\[![\w |-]+\\?\]/gm
const FENCED_BOXES =
  /^(`{3,}) *(?:ad-|\{(?:note|tip|hint|warning|caution|danger|important|admonition)\})[\s\S]{0,5000}?\n\1/gm
const ATTRIBUTE_LISTS = /\{[: ]*(?:[#.]|[\w-]+=|toc)[^{}\n]*\}|\[\[?_?toc_?\]\]?/gi
const OPENS_INDENTED = /^ *(?:!!!|\?\?\?|===[+!]? "|: |\[\^[^[\]]+\]:)/m

/** What is indented below `!!! note`, a definition or a footnote is no code. */
function withoutBoxIndents(markdown: string): string {
  const open: number[] = []
  const lines = markdown.split('\n').map((written) => {
    const line = written.replace(/^\t+/, (tabs) => '    '.repeat(tabs.length))
    const indent = line.search(/\S/)
    while (indent >= 0 && indent <= (open.at(-1) ?? -1)) open.pop()
    const plain = line.slice(Math.min(Math.max(indent, 0), 4 * open.length))
    if (!OPENS_INDENTED.test(line)) return plain
    open.push(indent)
    if (/^ *: {3}(!!!|\?\?\?)/.test(line)) open.push(indent + 4)
    return /^ *\[/.test(line) ? `\n${plain}` : `\n${plain.replace(/^( *): +/, '$1')}\n`
  })
  return lines.join('\n')
}

/** The HTML of a Markdown text, without the markers of the dialects, which readers never saw. */
export function plainHtmlOf(markdown: string): string {
  const flat = OPENS_INDENTED.test(markdown) ? withoutBoxIndents(markdown) : markdown
  return parser.render(
    flat
      .replace(FOOTNOTES_AND_TASKS, ' ')
      .replace(FORMULAS, ' … ')
      .replace(FENCED_BOXES, (box) => box.replace(/^.*|.*$/g, ''))
      .replace(BOX_MARKERS, '$1')
      .replace(ATTRIBUTE_LISTS, ' ')
      .replace(/(?<=\smarkdown(?:=["'\w]+)?>)$/gm, '\n'),
  )
}
