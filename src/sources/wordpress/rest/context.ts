import type {Problem} from '../../../lib/errors.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {SiteOptions} from '../plugins/plugin.ts'
import type {RestPlugins} from '../plugins/site-plugins.ts'
import type {Subject} from '../site.ts'
import type {CollectionReader} from './collection-reader.ts'
import type {Collection} from './collections.ts'
import type {Connection} from './discover.ts'
import type {OnRefusal} from './lists.ts'

/** The look-ups that the site refused in this run. A refusal must not be taken to mean that nothing is there. */
export class Refusals {
  readonly #bySubject = new Map<string, Warning>()
  readonly #byRoute = new Map<string, Warning>()
  readonly #givenToItems = new Set<Warning>()

  /** One warning stands for all refusals at a route. */
  warningAt(route: string, {reason, advice}: Problem): Warning {
    const warning = this.#byRoute.get(route) ?? {
      code: 'lookup-refused',
      name: route,
      message: `A look-up at /${route} was refused, so images, fields or links may be incomplete. What an earlier run stored is kept. ${reason}`,
      advice,
    }
    this.#byRoute.set(route, warning)
    return warning
  }

  /** The handler for a look-up of `ids` at `route`. `of` then finds the warning by any of the ids. */
  handler(route: string, subject: Subject, ids: string[] = []): OnRefusal {
    return (problem) => {
      const warning = this.warningAt(route, problem)
      for (const id of ids) this.#bySubject.set(`${subject} ${id}`, warning)
    }
  }

  of(subject: Subject, id: string): Warning | undefined {
    const warning = this.#bySubject.get(`${subject} ${id}`)
    if (warning) this.#givenToItems.add(warning)
    return warning
  }

  /** The warning for a route, unless `of` has given it to an item, which then reports it. */
  unreportedAt(route: string): Warning | undefined {
    const warning = this.#byRoute.get(route)
    return warning && !this.#givenToItems.has(warning) ? warning : undefined
  }
}

/** What the parts of the REST reader share in one run. */
export interface RestContext extends Connection, SiteOptions {
  allTypes: Collection[]
  /** The collections whose items become documents. */
  types: Collection[]
  plugins: RestPlugins
  reader: CollectionReader
  refusals: Refusals
  /** This caller may not read all menus, so there may be more. */
  menusAreClosed?: boolean
}

export function collectionOf({types}: RestContext, kind: Collection['kind'], name: string): Collection {
  return types.find((collection) => collection.kind === kind && collection.name === name) as Collection
}
