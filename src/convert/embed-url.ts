type Rewrite = [pattern: RegExp, canonical: (parts: string[], query: URLSearchParams) => string]

function youTubePage([id]: string[], query: URLSearchParams): string {
  const kept = Object.entries({list: query.get('list'), t: query.get('start')})
  const parameters = kept.map(([name, value]) => (value ? `&${name}=${encodeURIComponent(value)}` : ''))
  return `https://www.youtube.com/watch?v=${id}${parameters.join('')}`
}

/** Players, by host and path, and the page that each one stands for. */
const PLAYERS: Rewrite[] = [
  [
    /^youtube(?:-nocookie)?\.com\/embed\/videoseries/,
    (_, query) => `https://www.youtube.com/playlist?list=${query.get('list')}`,
  ],
  [/^youtube(?:-nocookie)?\.com\/(?:embed|v)\/([\w-]+)/, youTubePage],
  // An unlisted video needs its hash.
  [
    /^player\.vimeo\.com\/video\/(\d+)/,
    ([id], query) => `https://vimeo.com/${id}${query.has('h') ? `/${query.get('h')}` : ''}`,
  ],
  [/^dailymotion\.com\/embed\/video\/(\w+)/, ([id]) => `https://www.dailymotion.com/video/${id}`],
  [/^open\.spotify\.com\/embed(?:-podcast)?\/(.+)/, ([path]) => `https://open.spotify.com/${path}`],
  [/^w\.soundcloud\.com\/player/, (_, query) => query.get('url') ?? ''],
  [/^facebook\.com\/plugins\//, (_, query) => query.get('href') ?? ''],
  [/^instagram\.com\/(p|reel|tv)\/([\w-]+)\/embed/, ([kind, id]) => `https://www.instagram.com/${kind}/${id}/`],
  [/^codepen\.io\/([\w-]+)\/embed\/(?:preview\/)?(\w+)/, ([user, id]) => `https://codepen.io/${user}/pen/${id}`],
  [/^(?:videopress|video\.wordpress)\.com\/embed\/(\w+)/, ([id]) => `https://videopress.com/v/${id}`],
  [/^embed\.ted\.com\/(.+)/, ([path]) => `https://www.ted.com/${path}`],
  [/^loom\.com\/embed\/(\w+)/, ([id]) => `https://www.loom.com/share/${id}`],
  [/^gist\.github\.com\/(.+)\.js$/, ([path]) => `https://gist.github.com/${path}`],
]

const PROVIDERS = `youtube.com youtu.be vimeo.com dailymotion.com dai.ly flickr.com flic.kr twitter.com x.com
  instagram.com facebook.com soundcloud.com spotify.com mixcloud.com slideshare.net speakerdeck.com scribd.com issuu.com
  ted.com tiktok.com tumblr.com reddit.com imgur.com pinterest.com kickstarter.com videopress.com wordpress.tv bsky.app
  crowdsignal.com polldaddy.com smugmug.com reverbnation.com animoto.com cloudup.com pca.st canva.com codepen.io
  gist.github.com loom.com`.split(/\s+/)

/** The page that a player's URL stands for. Any other URL stays as it is. */
export function canonicalEmbedUrl(playerUrl: string): string {
  if (!URL.canParse(playerUrl)) return playerUrl
  const url = new URL(playerUrl)
  for (const [pattern, canonical] of PLAYERS) {
    const match = pattern.exec(url.hostname.replace(/^www\./, '') + url.pathname)
    if (match) return canonical(match.slice(1), url.searchParams) || playerUrl
  }
  return playerUrl
}

/** Whether WordPress would embed this URL when it stands alone on a line. */
export function isEmbeddable(url: string): boolean {
  if (!URL.canParse(url)) return false
  const {hostname, pathname} = new URL(url)
  return pathname !== '/' && PROVIDERS.some((domain) => hostname === domain || hostname.endsWith(`.${domain}`))
}
