import type {Fields} from '../../lib/values.ts'

/** What a worker is started with. */
export interface ConfigRequest {
  path: string
  /** `project/dataset` */
  target: string
}

/** A worker's first message. After it, each list of documents is answered with their validations. */
export interface ConfigTypes {
  own: Fields[]
  builtIn: Fields[]
  schemaErrors: string[]
}
