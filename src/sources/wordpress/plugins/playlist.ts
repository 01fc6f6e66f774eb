import {playlist} from '../../../convert/wordpress/markup.ts'
import {asFields, asObjects, type Fields, parseJson} from '../../../lib/values.ts'
import {plainText} from '../common/values.ts'
import type {Post} from '../site.ts'
import {addWarning, postsIn} from './helpers.ts'
import type {Plugin, RestAccess} from './plugin.ts'

const PLAYLIST = /<figure [^<>]*\bwp-block-playlist\b[\s\S]*?(?:<\/figure>|$)/g
const STATE = /<script[^<>]+id="wp-script-module-data-@wordpress\/interactivity"[^<>]*>([^<]*)/

function tracksInPage(page: string): Fields[] {
  const state = asFields(asFields(parseJson(STATE.exec(page)?.[1] ?? '')).state)
  const playlists = asObjects(Object.values(asFields(asFields(state['core/playlist']).playlists)))
  return playlists.flatMap(({tracks}) => asObjects(Object.values(asFields(tracks))))
}

function tracksInBlocks(stored: string): Fields[] {
  const attributes = [...stored.matchAll(/<!-- wp:playlist-track (\{[^<>]*\}) \/-->/g)].map(([, json = '']) =>
    parseJson(json),
  )
  return asObjects(attributes).map(({title, src}) => ({title, url: src}))
}

async function addUrls(post: Post, site: RestAccess): Promise<void> {
  const {stored, rendered} = post.content
  if (!rendered?.includes('wp-block-playlist')) return
  const known = stored === undefined ? tracksInPage(await site.page(post.link)) : tracksInBlocks(stored)
  function toTrack(row: string): Fields {
    const [title = '', artist] = ['title', 'artist'].map((part) => new RegExp(`__${part}">([^<]*)`).exec(row)?.[1])
    const place = known.findIndex((track) => plainText(track.title) === plainText(title))
    if (place >= 0) return {title, artist, url: plainText(known.splice(place, 1)[0]?.url)}
    addWarning(post, {
      code: 'playlist-track-hidden',
      message: 'The API names a playlist’s track, and does not give its file.',
      advice: 'Set WP_USER and WP_APP_PASSWORD, or use an export file.',
      detail: plainText(title),
    })
    return {title, artist}
  }
  post.content.rendered = rendered.replace(PLAYLIST, (html) =>
    playlist(html.split('<li').slice(1).map(toTrack), /<figcaption[^<>]*>([\s\S]*)<\/figcaption>/.exec(html)?.[1]),
  )
}

/** WordPress's own Playlist block. The rendered block names its tracks. Their URLs are in the page's script data. */
export const playlistBlock: Plugin = {
  readRest: (site) => ({
    async extend(batch) {
      await Promise.all(postsIn(batch).map(({item}) => addUrls(item, site)))
    },
  }),
}
