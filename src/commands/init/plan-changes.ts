import {editAdditions, emptyAdditions} from './edit-additions.ts'
import {CLI_LINES, CONFIG_LINES, editCliConfig, editStudioConfig, usesAdditions} from './edit-config.ts'
import {editMigration, emptyMigration} from './edit-migration.ts'
import {type FileChange, planChange} from './file-changes.ts'
import {isTypeScript, type Project, type Situation} from './project.ts'
import type {Additions, Proposal} from './proposal.ts'
import {SourceFile} from './source-file.ts'

function planAdditions(project: Project, config: FileChange, additions: Additions): FileChange[] {
  const empty = emptyAdditions(isTypeScript(project.config))
  const change = planChange(project.additions, empty, (file) => editAdditions(file, additions))
  if (config.obstacle || usesAdditions(new SourceFile(config.path, config.after))) return [change]
  // Someone who calls extendSchema() with additions of their own keeps them there.
  if (!additions.fields.size && !additions.richText.size && !additions.types.length) return []
  const path = 'the additions that you pass to extendSchema()'
  return [{...change, path, before: '', obstacle: 'they are not in replatform.schema'}]
}

/** The new text of each file. Nothing is written. */
export function planChanges(situation: Situation, {types, additions}: Proposal): FileChange[] {
  const {project, source, hasPlugin} = situation
  const {config, cliConfig, migration} = project
  const studioConfig = planChange(config, '', (file) => editStudioConfig(file, hasPlugin), CONFIG_LINES)
  const empty = emptyMigration(project.definition.defineFunction, source !== '')
  return [
    planChange(migration, empty, (file) => editMigration(file, situation, types)),
    ...(cliConfig ? [planChange(cliConfig, '', editCliConfig, CLI_LINES)] : []),
    studioConfig,
    ...planAdditions(project, studioConfig, additions),
  ]
}
