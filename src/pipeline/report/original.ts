/** The text that a document's body was made from, for the report to show and to check against. */
export interface Original {
  format: 'html' | 'wordpress' | 'markdown' | 'record'
  text: string
}
