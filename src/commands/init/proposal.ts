import type {FieldTarget} from '../../schema/map/import-map.ts'

/** Where a field or a type goes. `false` leaves it out. */
export interface Match<Target = FieldTarget> {
  target: Target
  /** The reason, where the name does not give it. */
  guess?: string
}

/** A line of `map`: where one field, or one part of a field, goes. */
export interface FieldProposal extends Match {
  field: string
  /** The source has no value for the field, so the line is written as a comment. */
  isIdle?: boolean
  /** The migration has this line already. */
  isStated?: boolean
}

export interface TypeProposal extends Match<string | false> {
  type: string
  /** Undefined when no source was read. */
  count: number | undefined
  origin: 'yours' | 'plugin' | 'new'
  fields: FieldProposal[]
  /** The target's fields that nothing fills. */
  unfilled: {name: string; isRequired: boolean}[]
}

/** The source code for one field or type. `name` is what a person would call it. */
export interface Definition {
  name: string
  code: string
}

/** What the Studio still lacks, as `extendSchema` takes it. */
export interface Additions {
  replace: Record<string, string>
  fields: Map<string, Definition[]>
  richText: Set<string>
  types: Definition[]
}

export const noAdditions = (): Additions => ({replace: {}, fields: new Map(), richText: new Set(), types: []})

export interface Proposal {
  types: TypeProposal[]
  additions: Additions
}
