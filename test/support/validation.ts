import {createSchema, validateDocument} from 'sanity'

/** What Sanity's own `validateDocument` finds wrong with the documents, warnings included. */
export async function validationErrors(documents, types) {
  const schema = createSchema({name: 'test', types})
  const problems = (schema._validation ?? []).flatMap(({path, problems}) =>
    problems.map(({message}) => `schema ${path.map(({name}) => name).join('.')}: ${message}`),
  )
  const client = {fetch: async () => true, withConfig: () => client}
  const workspace = {
    schema,
    getClient: () => client,
    i18n: {t: (key) => key, loadNamespaces: async () => {}, currentLocale: {id: 'en-US'}},
  }
  for (const document of documents) {
    // Sanity's importer turns `_sanityAsset` into a reference before anything is validated.
    const loaded = JSON.parse(JSON.stringify(document), (key, value) => (key === '_sanityAsset' ? undefined : value))
    const markers = await validateDocument({
      document: loaded,
      workspace,
      getDocumentExists: async () => true,
      environment: 'cli',
    })
    problems.push(...markers.map(({path, message}) => `${document._id} ${JSON.stringify(path)}: ${message}`))
  }
  return problems
}
