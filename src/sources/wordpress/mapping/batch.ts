import {setImmediate as letOthersRun} from 'node:timers/promises'
import {decode} from 'html-entities'
import {asProblem, FatalProblem, type Problem} from '../../../lib/errors.ts'
import {asText, type Fields} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Document} from '../../../model/document.ts'
import type {Media} from '../../../pipeline/assets/media.ts'
import type {WordPressOptions} from '../options.ts'
import type {Item, Post, Site} from '../site.ts'
import {homeInGuid} from '../uploads.ts'
import {linkAttachmentPages} from './attachment-pages.ts'
import {type BlindSpots, findBlindSpots} from './blind-spots.ts'
import type {MappingContext} from './context.ts'
import {LinkResolver, linksIn, refusalOfLink, strandedLink} from './links.ts'
import {Lookups} from './lookups.ts'
import {MediaResolver} from './media.ts'
import type {References} from './references.ts'

/** Reusable blocks inside each other are found one level a round. */
const MAX_ROUNDS = 30

export interface MappedDocument<T> {
  item: T
  document: Document
  warnings: Warning[]
  spots: BlindSpots
  media: Map<string, Media>
}

export type Mapped<T> = MappedDocument<T> | {item: T; problem: Problem}

/** Maps items to documents a batch at a time, so that what they refer to is looked up in few requests. */
export class BatchMapper {
  readonly media: MediaResolver
  readonly links: LinkResolver
  readonly #site: Site
  readonly #options: WordPressOptions
  readonly #references: References
  /** By post type. */
  readonly #waitingLinks = new Map<string, string[]>()
  #linksAhead: Promise<void> | undefined

  constructor(site: Site, options: WordPressOptions, references: References) {
    this.media = new MediaResolver(site, options)
    this.links = new LinkResolver(site)
    this.#site = site
    this.#options = options
    this.#references = references
  }

  /** Asks a remote site for what these posts' markup names, while earlier ones are mapped. The answers are remembered. */
  async lookAhead(posts: Post[]): Promise<void> {
    const [first] = posts
    if (!this.#site.isRemote || !first) return
    for (const {type, id, link, slug, title, status} of posts)
      this.links.remember({kind: 'post', type, id, link, slug, title, isPublic: status === 'publish'})
    const hrefs = posts.flatMap(({content}) =>
      [...(content.stored ?? content.rendered ?? '').matchAll(/href="(http[^"]+)/g)].map(([, href]) => decode(href)),
    )
    // After the first batch, links wait for the next one, which may hold their targets.
    const waiting = this.#waitingLinks.get(first.type)
    this.#waitingLinks.set(first.type, waiting ? hrefs : [])
    // The mapping asks again for whatever fails here, and reports it.
    this.#linksAhead = Promise.allSettled([this.#linksAhead, this.links.resolve(waiting ?? hrefs)]).then(() => {})
    await this.#expecting(posts)
      .fetchMissing()
      .catch(() => {})
  }

  async map<T extends Item>(
    items: T[],
    toDocument: (item: T, context: MappingContext) => Document,
  ): Promise<Mapped<T>[]> {
    this.#noteFormerHomes(items)
    const lookups = this.#expecting(items)
    const results = new Map<T, Mapped<T>>()
    const media = new Map<string, Media>()
    try {
      for (let round = 1; results.size < items.length; round++) {
        await lookups.fetchMissing()
        for (const item of items.filter((candidate) => !results.has(candidate))) {
          const context: MappingContext = {
            site: this.#site,
            options: this.#options,
            references: this.#references,
            lookups,
            warnings: [...(('warnings' in item && item.warnings) || [])],
            media: [],
          }
          const missesBefore = lookups.misses
          lookups.notFound = []
          try {
            const document = toDocument(item, context)
            if (lookups.misses === missesBefore || round === MAX_ROUNDS) {
              const spots = findBlindSpots(item, document, lookups.notFound, this.#site, this.#options)
              results.set(item, {item, document, warnings: context.warnings, spots, media})
            }
            for (const described of context.media) media.set(described.url, described)
          } catch (error) {
            results.set(item, {item, problem: asProblem(error, 'Fix the rule that threw, or the item at the source.')})
          }
          // Conversion is synchronous; uploads go on in between.
          await letOthersRun()
        }
      }
      const mapped = [...results.values()].filter((result) => 'document' in result)
      const links = mapped.map(({document}) => linksIn(document))
      await this.#resolveUrls(
        mapped.map(({document}) => document),
        links.flat(),
        media,
      )
      for (const [index, result] of mapped.entries()) this.#noteOpenLinks(result, links[index] ?? [])
    } catch (error) {
      if (error instanceof FatalProblem) throw error
      // Written without what they refer to, these would look complete and be wrong.
      return items.map((item) => ({item, problem: asProblem(error, 'Run the command again.')}))
    }
    return items.flatMap((item) => results.get(item) ?? [])
  }

  #noteOpenLinks({warnings, spots}: Extract<Mapped<Item>, {document: Document}>, links: Fields[]): void {
    for (const link of links.filter(({reference}) => !reference)) {
      const refusal = refusalOfLink(asText(link.href), this.#site)
      const stranded = refusal ? undefined : strandedLink(link, this.#site)
      if (refusal && !spots.refusals.includes(refusal)) spots.refusals.push(refusal)
      if (stranded) warnings.push(stranded)
    }
    warnings.push(...spots.refusals)
  }

  /** An export's reader has seen all guids before the first post is mapped. */
  #noteFormerHomes(items: Item[]): void {
    const {aliases} = this.#site
    for (const item of items) {
      const home = item.kind === 'post' && homeInGuid(item.guid ?? '')
      if (home && !aliases.includes(home)) aliases.push(home)
    }
  }

  #expecting(items: Item[]): Lookups {
    const lookups = new Lookups(this.#site)
    for (const post of items.filter((item) => item.kind === 'post')) {
      if (post.featuredMediaId) lookups.attachment(post.featuredMediaId)
      if (post.parentId && !this.#site.showsEverything) lookups.listing('post', post.parentId)
      lookups.expectMediaOf(post.content.stored ?? post.content.rendered)
    }
    return lookups
  }

  async #resolveLinks(hrefs: string[]): ReturnType<LinkResolver['resolve']> {
    if (!this.links.knowsAll(hrefs)) await this.#linksAhead
    return this.links.resolve(hrefs)
  }

  async #resolveUrls(documents: Document[], links: Fields[], media: Map<string, Media>): Promise<void> {
    const targetOf = await this.#resolveLinks(links.map(({href}) => asText(href)))
    for (const link of links) {
      const target = targetOf(asText(link.href))
      if (!target) continue
      link.reference = this.#references.weak(target, target.kind === 'term' || link._type === 'menuItem')
      if (link._type === 'link') link._type = 'internalLink'
    }
    await linkAttachmentPages(links, this.#site)
    for (const [url, medium] of await this.media.resolve(documents)) if (!media.has(url)) media.set(url, medium)
  }
}
