import {unreadContent} from './helpers.ts'
import type {Plugin} from './plugin.ts'

/** Each plugin's namespace in the API, its name, and the content that it keeps in database tables of its own. */
const UNREAD: [namespace: string, plugin: string, content: string][] = [
  ['buddypress/', 'BuddyPress', 'profiles, groups and activity'],
  ['buddyboss/', 'BuddyBoss', 'profiles, groups and activity'],
  ['gf/', 'Gravity Forms', 'forms'],
  ['imagely/', 'NextGEN Gallery', 'galleries'],
  ['ngg/', 'NextGEN Gallery', 'galleries'],
  ['ninjatables/', 'Ninja Tables', 'tables'],
  ['sliderrevolution', 'Slider Revolution', 'slides'],
  ['smart-slider-3/', 'Smart Slider', 'slides'],
  ['wpgmza/', 'WP Go Maps', 'maps and markers'],
]

/** The plugins whose content is neither in WordPress's API nor in its export. */
export const ownTables: Plugin = {
  readRest: (site) => ({
    diagnostics: (isWhole) =>
      UNREAD.filter(([namespace]) => isWhole && site.has(namespace)).map(([, plugin, content]) =>
        unreadContent(
          plugin,
          `${plugin} keeps its ${content} in tables of its own. Only what a post or page shows of them is imported.`,
          'Look in the plugin’s screens for anything else that the new site needs.',
        ),
      ),
  }),
}
