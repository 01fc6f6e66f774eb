import {type Fields, memoize} from '../../../lib/values.ts'
import type {Notice} from '../../../pipeline/source.ts'
import {isCoreType, isInternalType, type Role} from '../common/roles.ts'
import {once} from '../common/values.ts'
import type {Author} from '../site.ts'
import {uploadPath} from '../uploads.ts'
import type {XmlRecord} from '../wxr/xml-record.ts'
import type {CommonHooks, ExportHooks, Extensible, Plugin, RestHooks} from './plugin.ts'

/** Asks each in turn, until one of them has an answer. */
export function firstAnswer<T, Answer>(all: T[], ask: (each: T) => Answer | undefined): Answer | undefined {
  for (const each of all) {
    const answer = ask(each)
    if (answer !== undefined) return answer
  }
  return undefined
}

/** WordPress's users, with those in a plugin's bylines. A byline on a public post makes a user public. */
export function withCredited(users: Author[], credited: Author[]): Author[] {
  const byId = new Map(users.map((user) => [user.id, user]))
  for (const person of credited) {
    const user = byId.get(person.id)
    const fuller = user?.name === undefined ? person : user
    byId.set(person.id, {...fuller, isPublic: person.isPublic || user?.isPublic === true})
  }
  return [...byId.values()]
}

/** The hooks of all plugins, for one site. */
class SitePlugins<Hooks extends CommonHooks> {
  readonly hooks: Hooks[]
  readonly #typesByRole: [role: string, names: RegExp][]
  readonly #soldPaths = once(async () => new Set((await this.all((hooks) => hooks.soldFiles?.())).map(uploadPath)))

  constructor(plugins: Plugin[], hooksOf: (plugin: Plugin) => Hooks | undefined) {
    this.hooks = plugins.flatMap((plugin) => hooksOf(plugin) ?? [])
    this.#typesByRole = plugins.flatMap(({types = {}}) => Object.entries(types))
  }

  first<Answer>(ask: (hooks: Hooks) => Answer | undefined): Answer | undefined {
    return firstAnswer(this.hooks, ask)
  }

  async all<T>(ask: (hooks: Hooks) => Promise<T[]> | T[] | undefined): Promise<T[]> {
    return (await Promise.all(this.hooks.map(ask))).flatMap((answers) => answers ?? [])
  }

  /** Undefined for a type that neither WordPress nor a plugin knows. */
  readonly roleOf = memoize((type): Role | undefined => {
    if (isCoreType(type)) return 'public'
    if (isInternalType(type)) return 'internal'
    const listed = this.#typesByRole.find(([, names]) => names.test(type))
    return listed ? (listed[0] as Role) : this.first((hooks) => hooks.roleOf?.(type))
  })

  authors(): Author[] {
    return this.hooks.flatMap((hooks) => hooks.authors?.() ?? [])
  }

  async sells(url: string): Promise<boolean> {
    return (await this.#soldPaths()).has(uploadPath(url))
  }

  async *diagnostics(isWhole: boolean): AsyncGenerator<Notice> {
    for (const hooks of this.hooks)
      for await (const found of hooks.diagnostics?.(isWhole) ?? [])
        yield typeof found === 'string' ? {kind: 'note', text: found} : {kind: 'warning', warning: found}
  }
}

export class ExportPlugins extends SitePlugins<ExportHooks> {
  extend<T extends Extensible>(item: T, record: XmlRecord | undefined): T {
    for (const hooks of this.hooks) hooks.extend?.(item, record)
    return item
  }
}

export class RestPlugins extends SitePlugins<RestHooks> {
  /** `answers` are in the order of `items`. Plugins take turns, since a later plugin adds only what is still missing. */
  async extend<T extends Extensible>(items: T[], answers: Fields[], route: string): Promise<T[]> {
    const batch = items.map((item, index) => ({item, answer: answers[index] ?? {}}))
    if (batch.length) for (const hooks of this.hooks) await hooks.extend?.(batch, route)
    return items
  }
}
