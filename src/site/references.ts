import type {Reference} from '../model/document-types.ts'
import type {ItemRef, LinkedItem} from './items.ts'

/** Makes references, and keeps the list of the items that must come along for them. */
export class References {
  /** Ids by document type. */
  readonly #wanted = new Map<string, Set<string>>()
  readonly #isTrial: boolean

  constructor(isTrial: boolean) {
    this.#isTrial = isTrial
  }

  want({type, id}: ItemRef): void {
    this.#wanted.set(type, (this.#wanted.get(type) ?? new Set<string>()).add(id))
  }

  strong(target: ItemRef): Reference {
    this.want(target)
    const reference: Reference = {_type: 'reference', _ref: target.id}
    return target.key ? {...reference, _key: target.key} : reference
  }

  /** A link in a text brings no entry along, or one post would bring the whole site. A menu's does, except in a trial. */
  weak(target: LinkedItem, from: 'text' | 'navigation'): Reference {
    if (!target.isEntry || (from === 'navigation' && !this.#isTrial)) this.want(target)
    return {_type: 'reference', _ref: target.id, _weak: true}
  }

  /** Takes the wanted ids off the list, a type at a time, with those that are added meanwhile. */
  *takeWanted(exceptTypes: string[]): Generator<[type: string, ids: string[]]> {
    const nextType = (): string | undefined => [...this.#wanted.keys()].find((type) => !exceptTypes.includes(type))
    for (let type = nextType(); type; type = nextType()) {
      const ids = [...(this.#wanted.get(type) ?? [])]
      this.#wanted.delete(type)
      yield [type, ids]
    }
  }
}
