import {acf} from './acf/index.ts'
import {allInOneSeo} from './all-in-one-seo.ts'
import {builders} from './builders.ts'
import {coAuthors} from './co-authors.ts'
import {elementor} from './elementor.ts'
import {eventsCalendar} from './events-calendar.ts'
import {jetpack} from './jetpack.ts'
import {memberships} from './memberships.ts'
import {ownRecords} from './own-records.ts'
import {ownTables} from './own-tables.ts'
import {playlistBlock} from './playlist.ts'
import type {Plugin} from './plugin.ts'
import {polylang} from './polylang.ts'
import {portableText} from './portable-text.ts'
import {qTranslate} from './qtranslate.ts'
import {rankMath} from './rank-math.ts'
import {redirection} from './redirection.ts'
import {seoFramework} from './seo-framework.ts'
import {seoPress} from './seopress.ts'
import {siteEditor} from './site-editor.ts'
import {tablePress} from './tablepress/index.ts'
import {wooCommerce} from './woocommerce/index.ts'
import {wpml} from './wpml.ts'
import {yoast} from './yoast.ts'

/** The order matters: where two plugins answer the same question, the earlier plugin wins. */
export const PLUGINS: Plugin[] = [
  acf,
  yoast,
  rankMath,
  allInOneSeo,
  seoPress,
  seoFramework,
  polylang,
  wpml,
  qTranslate,
  wooCommerce,
  eventsCalendar,
  tablePress,
  coAuthors,
  redirection,
  portableText,
  jetpack,
  memberships,
  elementor,
  builders,
  siteEditor,
  playlistBlock,
  ownTables,
  ownRecords,
]

const PAID_FOLDER = new RegExp(
  `/uploads/(sites/\\d+/)?(${PLUGINS.flatMap(({paidFolders = []}) => paidFolders).join('|')})/`,
)

/** Shops keep what they sell in folders of their own, which not every web server denies to visitors. */
export const isPaidDownload = (url: string): boolean => PAID_FOLDER.test(url)

export const PLAIN_SHORTCODES = PLUGINS.flatMap(({plainShortcodes = []}) => plainShortcodes)

export {firstAnswer} from './site-plugins.ts'
