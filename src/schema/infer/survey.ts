import type {Shape} from './shape.ts'

/** What a source holds, from reading it to its end. */
export interface Survey {
  /** For each type, how many documents there are and what they are like. */
  types: Map<string, {count: number; shape: Shape}>
  /** What could not be read. */
  failures: string[]
  /** The types of records have nothing to do with the built-in types, whatever their names. */
  isOfRecords?: boolean
}

export const typeOfId = (id: string): string => id.replace(/-.*/, '')
