import {postFields, termFields} from '../../model/documents/fields.ts'
import type {SharedFields} from './print.ts'
import type {Shape} from './shape.ts'

/** What the documents of one type are like. */
export interface SurveyedType {
  count: number
  shape: Shape
}

export interface Survey {
  types: Map<string, SurveyedType>
  /** What could not be read. */
  failures: string[]
  /** Its types have nothing to do with the built-in ones, whatever their names. */
  isOfRecords?: boolean
}

export const typeOfId = (id: string): string => id.replace(/-.*/, '')

/** Splits a type into the list of shared fields that it builds on, and the rest. */
export function withoutSharedFields(shape: Shape): {base: SharedFields | undefined; rest: Shape} {
  const isPost = shape.fields.has('status')
  // An author has a slug too, and no SEO fields.
  if (!isPost && (!shape.fields.has('slug') || shape.fields.has('avatar'))) return {base: undefined, rest: shape}
  const shared = (isPost ? postFields : termFields).map(({name}) => name)
  const fields = new Map([...shape.fields].filter(([name]) => !shared.includes(name)))
  return {base: isPost ? 'postFields' : 'termFields', rest: {...shape, fields}}
}
