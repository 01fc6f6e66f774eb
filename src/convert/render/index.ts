export {type HtmlOptions, toHtml} from './html.ts'
export {type MarkdownOptions, toMarkdown} from './markdown.ts'
