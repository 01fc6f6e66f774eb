import type {Problem} from '../../../lib/errors.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Subject} from '../site.ts'

export type OnRefusal = (problem: Problem) => void

/** What the site would not answer in this run, which is not the same as its answering that nothing is there. */
export class Refusals {
  readonly #bySubject = new Map<string, Warning>()
  readonly #byRoute = new Map<string, Warning>()
  readonly #told = new Set<Warning>()

  /** One warning stands for all refusals at a route. */
  at(route: string, {reason, advice}: Problem): Warning {
    const warning = this.#byRoute.get(route) ?? {
      code: 'lookup-refused',
      name: route,
      message: `A look-up at /${route} was refused, so images, fields or links may be incomplete. What an earlier run stored is kept. ${reason}`,
      advice,
    }
    this.#byRoute.set(route, warning)
    return warning
  }

  /** For a look-up of `ids` at `route`. */
  noting(route: string, subject: Subject, ids: string[] = []): OnRefusal {
    return (problem) => {
      const warning = this.at(route, problem)
      for (const id of ids) this.#bySubject.set(`${subject} ${id}`, warning)
    }
  }

  of(subject: Subject, id: string): Warning | undefined {
    const warning = this.#bySubject.get(`${subject} ${id}`)
    if (warning) this.#told.add(warning)
    return warning
  }

  /** The refusal at a route, unless an item has been given it. */
  untoldAt(route: string): Warning | undefined {
    const warning = this.#byRoute.get(route)
    return warning && !this.#told.has(warning) ? warning : undefined
  }
}
