import {asFields, type Fields} from '../../lib/values.ts'
import type {Document} from '../../model/document.ts'

/** What `transform` did with fields that may be incomplete, and so may have put under names of its own. */
export interface Watch {
  /** Ends the watch. Tells whether it asked for meta that the item lacks, and which fields it did not just pass on. */
  end(result: Document | undefined): {lacksMeta: boolean; handles(field: string): boolean}
}

/** Notes the names that are asked of `object` and that it lacks, without changing what it holds. */
function noteMisses(object: Fields, misses: Set<string>): () => void {
  const prototype: object | null = Object.getPrototypeOf(object)
  const watcher = new Proxy(prototype ?? {}, {
    get(target, name, receiver): unknown {
      if (typeof name === 'string' && !(name in target) && !['then', 'toJSON'].includes(name)) misses.add(name)
      return Reflect.get(target, name, receiver)
    },
  })
  Reflect.setPrototypeOf(object, watcher)
  return () => Reflect.setPrototypeOf(object, prototype)
}

export function watchTransform(document: Document, meta: unknown): Watch {
  const given = new Set(Object.keys(document))
  const [fieldMisses, metaMisses] = [new Set<string>(), new Set<string>()]
  const restorers = [noteMisses(document, fieldMisses), noteMisses(asFields(meta), metaMisses)]
  return {
    end(result) {
      for (const restore of restorers) restore()
      return {
        lacksMeta: metaMisses.size > 0,
        handles: (field) => (given.has(field) ? result?.[field] === undefined : fieldMisses.has(field)),
      }
    },
  }
}
