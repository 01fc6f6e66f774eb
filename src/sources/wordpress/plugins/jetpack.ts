import {asText} from '../../../lib/values.ts'
import type {Plugin} from './plugin.ts'

/** Jetpack, which WordPress.com runs too. */
export const jetpack: Plugin = {
  types: {records: /^feedback$/, internal: /^(jp|jetpack)_.+$/},
  readRest: () => ({
    extend(batch) {
      for (const {item, answer} of batch)
        if (item.kind === 'post') item.featuredMediaUrl = asText(answer.jetpack_featured_media_url) || undefined
    },
  }),
}
