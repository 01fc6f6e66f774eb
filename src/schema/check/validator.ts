import type {SanityClient} from '@sanity/client'
import type {SanityDocument} from '@sanity/types'
import {createSchema, validateDocument, type Workspace} from 'sanity'
import type {Path} from '../../lib/paths.ts'
import {asFields, asText, type Fields} from '../../lib/values.ts'

/** What Sanity's validator says of one document. */
export interface Validation {
  markers: {path: Path; message: string}[]
  /** The slugs that must be unique within the document's type. Only the run knows the other documents' slugs. */
  uniqueSlugs: string[]
  /** The paths of rules that query the dataset, which does not hold the run's documents yet. */
  skipped: Path[]
}

export interface Validator {
  /** What makes the schema itself invalid. With any, no rule is checked. */
  schemaErrors: string[]
  validate(documents: Fields[]): Promise<Validation[]>
}

const NO_DATASET = 'sanity-replatform does not query the dataset for a validation rule'

/** Says that every slug is unique and adds it to `uniqueSlugs`, for a later check. Every other query throws. */
function mockClient(uniqueSlugs: string[]): SanityClient {
  const refuse = (): never => {
    throw new Error(NO_DATASET)
  }
  const client = {
    withConfig: () => client,
    clone: () => client,
    config: () => ({}),
    getDocument: refuse,
    getDocuments: refuse,
    request: refuse,
    observable: {fetch: refuse},
    async fetch(_: string, parameters: unknown, options: unknown): Promise<boolean> {
      if (asFields(options).tag !== 'validation.slug-is-unique') refuse()
      uniqueSlugs.push(asText(asFields(parameters).slug))
      return true
    },
  }
  return client as unknown as SanityClient
}

export function createValidator(types: object[]): Validator {
  const schema = createSchema({name: 'replatform', types})
  const schemaErrors = (schema._validation ?? []).flatMap(({path, problems}) => {
    const place = path.flatMap((step) => (step.kind === 'type' && step.name ? [step.name] : [])).join('.')
    return problems.filter(({severity}) => severity === 'error').map(({message}) => `${place}: ${message}`)
  })

  async function validateOne(document: Fields): Promise<Validation> {
    const uniqueSlugs: string[] = []
    const client = mockClient(uniqueSlugs)
    const all = await validateDocument({
      document: document as SanityDocument,
      workspace: {schema, getClient: () => client} as unknown as Workspace,
      // The import itself reports a reference to a draft or to nothing.
      getDocumentExists: async () => true,
      environment: 'cli',
    })
    const markers = all.filter(({level}) => level !== 'info').map(({path, message}) => ({path: path as Path, message}))
    const needsDataset = ({message}: {message: string}): boolean => message.includes(NO_DATASET)
    return {
      markers: markers.filter((marker) => !needsDataset(marker)),
      uniqueSlugs,
      skipped: markers.filter(needsDataset).map(({path}) => path),
    }
  }

  return {
    schemaErrors,
    validate: async (documents) => (schemaErrors.length ? [] : Promise.all(documents.map(validateOne))),
  }
}
