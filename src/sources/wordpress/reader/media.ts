import {existsSync} from 'node:fs'
import {join} from 'node:path'
import {pathToFileURL} from 'node:url'
import {Problem} from '../../../lib/errors.ts'
import {htmlToText} from '../../../lib/html-text.ts'
import {isSecretField} from '../../../lib/secrets.ts'
import {percentDecode, shortHash} from '../../../lib/text.ts'
import {hostOf} from '../../../lib/urls.ts'
import {type Fields, unique, withoutEmpty} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Media} from '../../../pipeline/assets/media.ts'
import {distinctlyNamed, toStorable} from '../../../site/field-names.ts'
import {isOnSite} from '../../../site/homes.ts'
import type {Upload} from '../../../site/items.ts'
import type {Link, MediaUse} from '../../../site/reader.ts'
import {ifAllowed, isAllowed, type Withholding, withoutSecretFields} from '../../../site/secrets.ts'
import type {WordPressOptions} from '../options.ts'
import {isPaidDownload} from '../plugins/index.ts'
import type {Attachment, Author, FieldValue, Site} from '../site.ts'
import {isWordPressUpload, kindOf, ownPaths, siblingOf, unresized, uploadPath, withoutSize} from '../uploads.ts'

const isOnDisk = ({locations = []}: Media): boolean => locations.some((location) => location.startsWith('file:'))

const paidDownloadProblem = (): Problem =>
  new Problem(
    'It is a paid download, and every asset is public.',
    'Serve it from somewhere that checks who has bought it.',
  )

export const publicUpload = (url: string): Upload | undefined =>
  isPaidDownload(url) ? undefined : {kind: kindOf(url), url}

/** Whether an image's link leads to a larger copy: an image of its name, or its URL with another size in it. */
function isLargeCopy(href: string, thumbnail: string): boolean {
  if (!/^https?:/.test(href) || !thumbnail || href.includes('/wiki/')) return false
  const sizeless = (url: string): string => url.replace(/=[swh]\d+[\w-]*$/, '')
  if (sizeless(thumbnail) !== thumbnail) return sizeless(href) === sizeless(thumbnail)
  const nameOf = (url: string): string =>
    withoutSize(url.replace(/[?#].*/, '').replace(/.*\//, '')).replace(
      /(_[a-z]|[._-]?(thumb(nail)?|small|large|big))?\.\w+$/i,
      '',
    )
  return kindOf(href) === 'image' && (hostOf(href) === hostOf(thumbnail) || nameOf(href) === nameOf(thumbnail))
}

/** A Gravatar's URL holds a hash of the email address, so the asset is named after the author instead. */
function avatarOf({id, avatarUrl = ''}: Author, site: Site): Media | undefined {
  if (!URL.canParse(avatarUrl)) return undefined
  const location = new URL(avatarUrl)
  if (!/\bgravatar\.com$/.test(location.hostname) && !/\/avatar\/[\da-f]{32,}/.test(location.pathname))
    return {url: avatarUrl}
  // Without `d=404`, everyone who never set one would get the same silhouette.
  location.search = '?s=512&d=404'
  const url = `${site.url}/?author=${id}#avatar`
  return {
    url,
    locations: [location.href],
    filename: `avatar-${id}`,
    source: {name: 'WordPress', id: `avatar-${id}`, url},
    isOptional: true,
  }
}

/** An asset is no document of the Studio's, so it gets what needs no type: text, numbers, and ids as WordPress has them. */
function assetFields(fields: Record<string, FieldValue>, withholding: Withholding): Fields {
  function plainValue(name: string, field: FieldValue): unknown {
    if (field.kind === 'private') return ifAllowed(name, field.value, withholding)
    if (field.kind === 'hidden') return isAllowed(name, withholding.options) ? plainValue(name, field.field) : undefined
    if (field.kind === 'plain') return toStorable(withoutSecretFields(name, field.value, withholding))
    if (field.kind === 'html') return withoutSecretFields(name, field.html, withholding)
    if (field.kind === 'list') return field.items.flatMap((item) => plainValue(name, item) ?? [])
    if (field.kind !== 'object') return field.id
    const group = assetFields(field.fields, withholding)
    return isSecretField(name, Object.values(group)) ? ifAllowed(name, group, withholding) : group
  }
  const entries = distinctlyNamed(Object.entries(fields))
  return withoutEmpty(Object.fromEntries(entries.map(([name, field, key]) => [name, plainValue(key, field)])))
}

/** Turns the URLs in content into the full-size uploads that they stand for. */
export class MediaResolver {
  /** The ids of the attachments that documents use. */
  readonly used = new Set<string>()
  /** The names of those attachments' custom fields. */
  readonly fieldNames = new Set<string>()
  /** The custom fields that were withheld from assets. */
  readonly warnings: Warning[] = []
  readonly #avatars = new Map<string, Media>()
  readonly #site: Site
  readonly #options: WordPressOptions

  constructor(site: Site, options: WordPressOptions) {
    this.#site = site
    this.#options = options
  }

  describe(attachment: Attachment, asWritten?: string): Media {
    this.used.add(attachment.id)
    const {id, url: served, originalName, title, alt, caption, description, credit} = attachment
    // After an edit in the media library, the original is the image as it was before.
    const url =
      originalName && !/-e\d{13}/.test(served) ? siblingOf(unresized(served), originalName) : unresized(served)
    const warnings: Warning[] = []
    const fields = assetFields(attachment.fields ?? {}, {options: this.#options, warnings})
    for (const warning of warnings)
      if (!this.warnings.some(({name}) => name === warning.name)) this.warnings.push(warning)
    const metadata = withoutEmpty({
      title,
      description: description || htmlToText(caption),
      creditLine: credit,
      altText: alt,
      fields: Object.keys(fields).length ? fields : undefined,
    })
    if (metadata.fields) for (const name of Object.keys(fields)) this.fieldNames.add(name)
    return {
      url,
      fallbackUrl: asWritten,
      locations: this.#locations([url, unresized(served)], asWritten, true),
      source: {name: 'WordPress', id, url},
      ...metadata,
    }
  }

  /** The URL that stands for an author's avatar in a document. */
  avatarUrlOf(author: Author): string | undefined {
    const avatar = avatarOf(author, this.#site)
    if (avatar?.source) this.#avatars.set(avatar.url, avatar)
    return avatar?.url
  }

  /** The upload that a link leads to: one of the site's, or the large copy of the image that holds the link. */
  uploadBehind({href, imageUrl}: Link): Upload | undefined {
    const isFile = /\.(?!php|html?)\w{2,5}$/i.test(uploadPath(href))
    if (isFile && this.#isOwnUpload(unresized(href))) return publicUpload(href)
    return isLargeCopy(href, imageUrl) ? {kind: 'image', url: href.replace(/(\/s\d+)-h\//, '$1/')} : undefined
  }

  async resolve(uses: MediaUse[]): Promise<(url: string) => Media | undefined> {
    const urls = unique(uses.map(({url}) => url))
    const own = urls.filter((url) => this.#isOwnUpload(unresized(url)))
    const ownUrls = new Set(own)
    const attachments = await this.#site.attachmentsFor(unique(own.map((url) => uploadPath(unresized(url)))))
    const byPath = new Map(
      attachments.flatMap((attachment) => ownPaths(attachment).map((path) => [path, attachment] as const)),
    )

    // A shop may sell a file of the media library. An image that a page shows is public whoever sells it.
    const sold = new Set<string>()
    for (const {url, isDownload} of uses) if (isDownload && (await this.#site.sells(url))) sold.add(url)

    const describe = (url: string): Media => {
      if (isPaidDownload(url) || sold.has(url)) return {url, refusal: paidDownloadProblem()}
      const plain = unresized(url)
      const path = uploadPath(plain)
      const isOwn = ownUrls.has(url)
      // A file that is really named `map-800x600.png` matches exactly, and so is not taken for a copy.
      const attachment = isOwn ? (byPath.get(path) ?? byPath.get(withoutSize(path))) : undefined
      if (attachment) return this.describe(attachment, url)
      if (!isOwn && !isWordPressUpload(plain)) return {url, locations: unique([plain, url])}
      const media = this.#unlisted(plain, url, isOwn)
      if (withoutSize(plain) === plain) return media
      const original = this.#unlisted(withoutSize(plain), undefined, isOwn)
      return isOnDisk(media) && !isOnDisk(original) ? media : {...media, original}
    }
    const described = new Map(urls.map((url) => [url, this.#avatars.get(url) ?? describe(url)]))
    return (url) => described.get(url)
  }

  /** An upload that the media library does not show. */
  #unlisted(url: string, asWritten: string | undefined, isOwn: boolean): Media {
    return {
      url,
      fallbackUrl: asWritten,
      filename: percentDecode(url.replace(/.*\/|\?.*/g, '')),
      locations: this.#locations([...(isOwn ? this.#atPresentHome(url) : []), url], asWritten, isOwn),
      source: {name: 'WordPress', id: shortHash(uploadPath(url), 16), url},
    }
  }

  /** A former host may be gone, or be someone else's now. */
  #atPresentHome(url: string): string[] {
    const {url: home, aliases} = this.#site
    const isFormer = hostOf(url) !== hostOf(home) && aliases.some((alias) => hostOf(alias) === hostOf(url))
    const path = /\/wp-content\/uploads\/.*/.exec(url)?.[0]
    return isFormer && path && home ? [home + path] : []
  }

  #isOwnUpload(url: string): boolean {
    return isOnSite(url, this.#site, true) && (isWordPressUpload(url) || /\/\d{4}\/\d\d\/[^/]+\.\w+$/.test(url))
  }

  #locations(urls: string[], asWritten: string | undefined, isOwn: boolean): string[] {
    const remote = unique([...urls, ...(asWritten ? [unresized(asWritten), asWritten] : [])])
    const {uploads} = this.#options
    if (!uploads) return remote
    // macOS stores accented names decomposed.
    const paths = remote
      .map(uploadPath)
      .flatMap((path) => [path, path.normalize('NFD')])
      .filter((path) => !path.includes('\0'))
    const local = unique(paths)
      .map((path) => join(uploads, path))
      .filter(existsSync)
      .map((path) => pathToFileURL(path).href)
    // Another host may be the site's former name, or another site with a file of the same name.
    return isOwn ? [...local, ...remote] : [...remote, ...local]
  }
}
