import {asObjects, type Fields} from '../lib/values.ts'
import {mapDefinition, nameOf} from '../model/definitions.ts'

/** A Studio's type definitions. Each is copied when it is first asked for, and can then be changed in place. */
export class EditableTypes {
  readonly list: Fields[]
  readonly #copies = new Set<Fields>()

  constructor(types: Fields[]) {
    this.list = [...types]
  }

  named(name: unknown): Fields | undefined {
    const position = this.list.findIndex((type) => type.name === name)
    const type = this.list[position]
    if (!type || this.#copies.has(type)) return type
    const copy = mapDefinition(type)
    this.#copies.add(copy)
    this.list[position] = copy
    return copy
  }

  /** `definition`, followed by the named types that it builds on. */
  chainOf(definition: Fields): Fields[] {
    const chain = [definition]
    for (let next = this.named(definition.type); next && !chain.includes(next); next = this.named(next.type))
      chain.push(next)
    return chain
  }

  /** The last of that chain, which holds the fields or members. */
  resolve(definition: Fields): Fields {
    return this.chainOf(definition).at(-1) ?? definition
  }

  /** `post`, `post.body`, or `page.sections.text.body` through a list's member. */
  at(path: string): Fields {
    const [first, ...steps] = path.split('.')
    let definition = this.named(first)
    for (const step of steps) {
      const {fields, of} = definition ? this.resolve(definition) : {fields: [], of: []}
      definition = asObjects(fields ?? of).find((part) => nameOf(part) === step)
    }
    if (!definition)
      throw new Error(`extendSchema() was given "${path}", which your types lack. Correct or remove that line.`)
    return this.resolve(definition)
  }
}
