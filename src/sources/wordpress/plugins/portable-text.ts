import {asList} from '../../../lib/values.ts'
import {postsIn} from './helpers.ts'
import type {Plugin} from './plugin.ts'

/** WP Portable Text. An export has its JSON as the post's content, which the converter knows. */
export const portableText: Plugin = {
  readRest: () => ({
    extend(batch) {
      for (const {item, answer} of postsIn(batch)) {
        const {portable_text: given} = answer
        const json = typeof given === 'string' ? given : JSON.stringify(asList(given))
        if (json.startsWith('[') && json !== '[]') item.content = {stored: json}
      }
    },
  }),
}
