import {wordsOf} from '../../../lib/text.ts'
import {asFields, asObjects, asText} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import {plainText} from '../common/values.ts'
import {contentOf, textOf} from '../wxr/xml-record.ts'
import {unreadContent} from './helpers.ts'
import type {Plugin} from './plugin.ts'

/** Fewer words are only a heading over a list of posts, or the like. */
const FEWEST_WORDS = 4

function* warnOfText(title: unknown, content: unknown): Generator<Warning> {
  if (wordsOf(plainText(asText(content).replaceAll('<', ' <'))).length < FEWEST_WORDS) return
  yield unreadContent(
    'Site editor',
    'A template that was changed in the site editor holds text of its own. Templates are not imported.',
    'Put that text into your front end. From an export file, --type wp_template,wp_template_part makes documents of them.',
    asText(title),
  )
}

/** WordPress's own site editor. Its templates are not imported, though a footer or a front page may be written there. */
export const siteEditor: Plugin = {
  readExport: (wxr) => ({
    *diagnostics(isWhole) {
      for (const record of isWhole ? wxr.published('wp_template', 'wp_template_part') : [])
        yield* warnOfText(textOf(record, 'title'), contentOf(record))
    },
  }),
  readRest: (site) => ({
    async *diagnostics(isWhole) {
      if (!isWhole || !site.capabilities?.edit_theme_options) return
      const query = {_fields: 'source,title,content'}
      const answers = await Promise.all(
        ['templates', 'template-parts'].map((name) => site.api.get(`wp/v2/${name}`, query, 0).catch(() => undefined)),
      )
      for (const {source, title, content} of answers.flatMap((answer) => asObjects(answer?.data)))
        if (source === 'custom') yield* warnOfText(asFields(title).raw, asFields(content).raw)
    },
  }),
}
