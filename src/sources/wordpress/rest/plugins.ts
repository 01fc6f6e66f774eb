import type {Fields} from '../../../lib/values.ts'
import type {Entry} from '../../../pipeline/source.ts'
import {roleOf} from '../common/roles.ts'
import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {Extensible, PluginOptions, RestAccess, RestReading, Role} from '../plugins/plugin.ts'
import type {Author, Comment, RedirectRule} from '../site.ts'

/** Asks every plugin what it makes of a site's API. */
export class RestPlugins {
  readonly languages: string[]
  readonly attachmentKeys: string[]
  readonly #readings: RestReading[]

  constructor(site: RestAccess, options: PluginOptions) {
    this.#readings = PLUGINS.flatMap((plugin) => plugin.readRest?.(site, options) ?? [])
    this.languages = this.#readings.flatMap(({languages = []}) => languages)
    this.attachmentKeys = this.#readings.flatMap(({attachmentKeys = []}) => attachmentKeys)
  }

  roleOf(type: string): Role | undefined {
    return roleOf(type, this.#readings)
  }

  roleOfClosed(type: string): Role | undefined {
    return firstAnswer(this.#readings, (reading) => reading.roleOfClosed?.(type))
  }

  /** Plugins take turns, since a later one adds only what is still missing. */
  async extend<T extends Extensible>(items: T[], answers: Fields[], route: string): Promise<T[]> {
    const batch = items.map((item, index) => ({item, answer: answers[index] ?? {}}))
    for (const reading of batch.length ? this.#readings : []) await reading.extend?.(batch, route)
    return items
  }

  unlisted(route: string): Promise<{id: string; slug: string}[]> {
    return this.#fromAll((reading) => reading.unlisted?.(route))
  }

  comments(): Promise<Comment[]> {
    return this.#fromAll((reading) => reading.comments?.())
  }

  redirects(): Promise<RedirectRule[]> {
    return this.#fromAll((reading) => reading.redirects?.())
  }

  soldFiles(): Promise<string[]> {
    return this.#fromAll((reading) => reading.soldFiles?.())
  }

  authors(): Author[] {
    return this.#readings.flatMap((reading) => reading.authors?.() ?? [])
  }

  async authorOf(postRoute: string): Promise<string | undefined> {
    return (await Promise.all(this.#readings.map((reading) => reading.authorOf?.(postRoute)))).find(Boolean)
  }

  async *diagnostics(isWhole: boolean): AsyncGenerator<Entry> {
    for (const reading of this.#readings) yield* reading.diagnostics?.(isWhole) ?? []
  }

  async #fromAll<T>(ask: (reading: RestReading) => Promise<T[]> | undefined): Promise<T[]> {
    return (await Promise.all(this.#readings.map(ask))).flatMap((answers) => answers ?? [])
  }
}
