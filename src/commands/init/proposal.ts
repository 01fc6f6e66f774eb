import type {FieldTarget} from '../../schema/map/import-map.ts'

/** Where one field, or one part of a field, goes. */
export interface FieldProposal {
  field: string
  target: FieldTarget
  /** Why, where the name does not say so. */
  guess?: string
  /** The source has no value for it, so its line is written as a comment. */
  isIdle?: boolean
  /** The migration has this line already. */
  isStated?: boolean
}

export interface TypeProposal {
  type: string
  /** Undefined when no source was read. */
  count: number | undefined
  target: string | false
  origin: 'yours' | 'plugin' | 'new'
  guess?: string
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

export interface Proposal {
  types: TypeProposal[]
  additions: Additions
}
