import type {Environment} from '../../pipeline/environment.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {Source} from '../../pipeline/source.ts'
import type {StudioSchema} from '../../schema/load/studio-schema.ts'
import {checkMap, renamedTypes} from '../../schema/map/import-map.ts'

/** What the three imports share. A map that does not fit the schema is refused before the source is opened. */
export async function runImport(
  options: ImportOptions,
  environment: Environment,
  openSource: (schema: StudioSchema | undefined) => Promise<Source>,
): Promise<void> {
  const {report, dataset, http} = environment
  checkMap(options.map)
  let schema: StudioSchema | undefined
  try {
    if (options.schema) {
      report.begin('Reading the schema')
      const {openSchema} = await import('../../schema/load/studio-schema.ts')
      const {checkTargets} = await import('../../schema/map/targets.ts')
      schema = await openSchema(options.schema, renamedTypes(options.map), dataset.label)
      checkTargets(options.map, schema)
      report.schemaCheck = 'done'
    } else if (environment.isInStudio) {
      report.schemaCheck = 'skipped'
      report.notes.push(
        "Your Studio’s types were not checked. To fit and check every document, add to the migration: schema: 'sanity.config.ts'",
      )
    }
    report.begin('Opening the source')
    const [source, {importSource}] = await http.whileWaiting(
      openSource(schema),
      () => import('../../pipeline/import.ts'),
    )
    await importSource(source, options, schema, environment)
  } finally {
    schema?.close()
  }
}
