import {htmlToText} from '../../../lib/html-text.ts'
import {wordsOf} from '../../../lib/text.ts'
import {asFields, asObjects, asText} from '../../../lib/values.ts'
import type {Entry} from '../../../pipeline/source.ts'
import {value} from '../wxr/wxr-index.ts'
import {unreadContent} from './fields.ts'
import type {Plugin} from './plugin.ts'

/** Fewer are a heading over a list of posts, or the like. */
const FEWEST_WORDS = 4

function* templateDiagnostics(templates: {title: string; content: string}[]): Generator<Entry> {
  for (const {title, content} of templates) {
    if (wordsOf(htmlToText(content.replaceAll('<', ' <'))).length < FEWEST_WORDS) continue
    yield unreadContent(
      'Site editor',
      'A template that was changed in the site editor holds text of its own. Templates are not imported.',
      'Put that text into your front end. From an export file, --type wp_template,wp_template_part makes documents of them.',
      title,
    )
  }
}

/** WordPress's own, but no more content than a builder's templates are. A footer or a front page may be written there. */
export const siteEditor: Plugin = {
  readExport: (catalogue) => ({
    diagnostics(isWhole) {
      const cards = isWhole ? [...catalogue.ofType('wp_template'), ...catalogue.ofType('wp_template_part')] : []
      const records = cards.filter(({status}) => status === 'publish').map((card) => catalogue.record(card))
      return templateDiagnostics(
        records.map((record) => ({title: value(record, 'title'), content: value(record, 'content:encoded')})),
      )
    },
  }),
  readRest: (site) => ({
    async *diagnostics(isWhole) {
      if (!isWhole || !site.capabilities?.edit_theme_options) return
      const query = {_fields: 'source,title,content'}
      const answers = await Promise.all(
        ['templates', 'template-parts'].map((name) => site.api.get(`wp/v2/${name}`, query, 0).catch(() => undefined)),
      )
      const changed = answers.flatMap((answer) => asObjects(answer?.data)).filter(({source}) => source === 'custom')
      yield* templateDiagnostics(
        changed.map(({title, content}) => ({
          title: asText(asFields(title).raw),
          content: asText(asFields(content).raw),
        })),
      )
    },
  }),
}
