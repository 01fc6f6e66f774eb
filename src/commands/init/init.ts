import {Problem, UsageProblem} from '../../lib/errors.ts'
import type {Fields} from '../../lib/values.ts'
import {fieldsOf} from '../../model/compile.ts'
import {printable} from '../../pipeline/report/text.ts'
import type {Survey} from '../../schema/infer/shape.ts'
import {fromConfig, type StudioSchema} from '../../schema/load/studio-schema.ts'
import {checkMap} from '../../schema/map/import-map.ts'
import {checkTargets} from '../../schema/map/targets.ts'
import type {SourceDefinition} from '../../sources/definition.ts'
import {describeAdditions, describeProposal} from './describe.ts'
import {CLI_LINES} from './edit-config.ts'
import {applyChanges, type FileChange, instructionsFor, isChange} from './file-changes.ts'
import {planChanges} from './plan-changes.ts'
import {findProject, type Project, type Situation, statedOptions, targetOf} from './project.ts'
import {noAdditions, type Proposal} from './proposal.ts'
import {propose} from './propose.ts'

export interface InitRequest {
  definition: SourceDefinition
  source: string
  /** From flags. They go into the migration. */
  options: Fields
  /** For what neither the flags nor the migration say. */
  defaults: Fields
  keepsSchema: boolean
  /** Reads the source that these options name. */
  survey(options: Fields): Promise<Survey>
}

const print = (lines: string[]): void => void process.stdout.write(`${printable(lines.join('\n'))}\n`)

/** Loads what was written, as the Studio and the import will. */
async function checkResult(project: Project, before: StudioSchema): Promise<void> {
  const [schema, {map}] = await Promise.all([readStudio(project), statedOptions(project)])
  const [error] = schema.schemaErrors
  if (error) {
    const reason = error.replace(/\.$/, '')
    const fixFirst = 'Fix that first, until `npx sanity schema validate` passes.'
    if (before.schemaErrors.includes(error)) throw new Problem(`Your schema has an error: ${reason}.`, fixFirst)
    throw new Problem(`With the additions, the schema would have an error: ${reason}.`, 'Correct it as you add them.')
  }
  checkTargets(map, schema)
}

async function readStudio(project: Project): Promise<StudioSchema> {
  const schema = await fromConfig(project.config, await targetOf(project))
  schema.close()
  return schema
}

function giveUp(reasons: string[], changes: FileChange[]): number {
  const lines = changes.filter((change) => isChange(change) || change.obstacle).flatMap(instructionsFor)
  const next = 'Then run this command again. It checks the result, and adds what is still missing.'
  print(['', 'No file was changed.', ...reasons, ...lines, '', next])
  return 1
}

function describeChange(change: FileChange): string {
  if (change.before === undefined) return `Created  ${change.path}`
  return isChange(change) ? `Changed  ${change.path}` : `Kept     ${change.path}`
}

/** What the user should know beyond the changes. */
function notesFor({project, source, stated}: Situation, survey: Survey | undefined): string[] {
  const notes = (survey?.failures ?? []).map((failure) => `Not read: ${failure}`)
  if (!project.cliConfig)
    notes.push('Add to a sanity.cli.ts that names your project and dataset:', CLI_LINES.replace(/^(?=.)/gm, '    '))
  if (!survey)
    notes.push(
      'No site was read, so its custom types and fields have no place yet. Run this command again with its URL or export file.',
    )
  if (source && stated.source && String(stated.source) !== source)
    notes.push(`${project.migration} names another source. To use this one, write it there or pass --source.`)
  return notes
}

function importedFieldNote({types}: Proposal, studio: StudioSchema): string[] {
  const lacksField = (name: string): boolean =>
    studio.type(name) !== undefined && !fieldsOf(studio.type(name)).has('imported')
  const names = types.flatMap(({target}) => (target && lacksField(target) ? [target] : []))
  if (!names.length) return []
  return [
    `Later runs know a document by its "imported" field, which the Studio will call unknown in: ${names.join(', ')}.`,
  ]
}

/** Wires the package into the Studio in this folder. It changes all the files that need it, or none. */
export async function init(request: InitRequest): Promise<number> {
  const {source, keepsSchema} = request
  const project = await findProject(request.definition, source, request.options.type)
  process.stderr.write(`Reading the types in ${project.config}\n`)
  const loaded = await Promise.all([readStudio(project), statedOptions(project)]).catch((error) => {
    if (error instanceof UsageProblem) return error
    throw error
  })
  const options = {...request.defaults, ...request.options}
  if (loaded instanceof UsageProblem) {
    const unknown = {project, source, options, stated: {}, hasPlugin: false}
    return giveUp([loaded.message], planChanges(unknown, {types: [], additions: noAdditions()}))
  }
  const [studio, stated] = loaded
  checkMap(stated.map)

  const hasSource = Boolean(source || stated.source || process.env.WP_URL)
  if (hasSource) process.stderr.write('Reading the source\n')
  const survey = hasSource ? await request.survey({...options, ...stated, source: source || stated.source}) : undefined
  const proposal = propose(survey, studio, stated.map ?? {}, keepsSchema)
  const situation = {project, source, options, stated, hasPlugin: studio.hasPlugin}
  const changes = planChanges(situation, proposal)
  print(['', ...describeProposal(proposal)])

  const unsafe = changes.filter(({obstacle}) => obstacle)
  const obstacles = unsafe.map(({path, obstacle}) => `Cannot safely edit ${path}: ${obstacle}.`)
  if (obstacles.length) return giveUp(obstacles, changes)
  try {
    await applyChanges(changes, () => checkResult(project, studio))
  } catch (error) {
    if (!(error instanceof Problem)) throw error
    return giveUp([error.message], changes)
  }
  print([
    ...describeAdditions(proposal.additions),
    '',
    ...changes.map(describeChange),
    '',
    ...notesFor(situation, survey),
    ...(keepsSchema ? importedFieldNote(proposal, studio) : []),
    `To send something elsewhere, edit \`map\` in ${project.migration}.`,
    `Next, a dry run: npx sanity migration run ${project.migrationId}${survey ? '' : ' --source=https://example.com'}`,
  ])
  return 0
}
