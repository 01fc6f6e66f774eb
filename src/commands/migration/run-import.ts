import type {Environment} from '../../pipeline/environment.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {Source} from '../../pipeline/source.ts'
import type {StudioSchema} from '../../schema/load/studio-schema.ts'
import {checkMap, renamedTypes} from '../../schema/map/import-map.ts'
import {routesOf} from '../../site/redirects/routes.ts'
import type {Io, SourceDefinition} from '../../sources/definition.ts'

/** The one place where a source is opened, for an import or for a survey. */
export async function openSource(definition: SourceDefinition, options: ImportOptions, io: Io): Promise<Source> {
  const routes = routesOf(options)
  const [opened, {siteSource}] = await io.http.whileWaiting(
    definition.open(options, io),
    () => import('../../site/source.ts'),
  )
  return 'entries' in opened ? opened : siteSource(opened, options, routes)
}

/** A map that does not fit the schema is refused before the source is opened. */
export async function runImport(
  definition: SourceDefinition,
  options: ImportOptions,
  environment: Environment,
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
      openSource(definition, options, {http, schema, warn: (warning) => report.warn(warning)}),
      () => import('../../pipeline/import.ts'),
    )
    await importSource(source, options, schema, environment)
  } finally {
    schema?.close()
  }
}
