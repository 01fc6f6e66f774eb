import {asList} from '../../../lib/values.ts'
import type {Plugin} from './plugin.ts'

/** WP Portable Text. An export has its JSON as the post's content, which the converter knows. */
export const portableText: Plugin = {
  readRest: () => ({
    extend(batch) {
      for (const {item, answer} of batch) {
        const {portable_text: given} = answer
        const json = typeof given === 'string' ? given : JSON.stringify(asList(given))
        if (item.kind === 'post' && json.startsWith('[') && json !== '[]') item.content = {stored: json}
      }
    },
  }),
}
