import {asText} from '../../../lib/values.ts'
import {postsIn} from './helpers.ts'
import type {Plugin} from './plugin.ts'

/** Jetpack, which WordPress.com runs too. */
export const jetpack: Plugin = {
  types: {records: /^feedback$/, internal: /^(jp|jetpack)_.+$/},
  readRest: () => ({
    extend(batch) {
      for (const {item, answer} of postsIn(batch))
        item.featuredMediaUrl = asText(answer.jetpack_featured_media_url) || undefined
    },
  }),
}
