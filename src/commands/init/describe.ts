import {plural} from '../../lib/text.ts'
import {targetList} from '../../schema/map/import-map.ts'
import type {Additions, FieldProposal, Proposal, TypeProposal} from './proposal.ts'

const ORIGINS = {yours: 'your type', plugin: 'the plugin’s type', new: 'a new type'}

function fieldLines(fields: FieldProposal[], isNew: (path: string) => boolean): string[] {
  const filled = fields.filter(({isIdle}) => !isIdle)
  const namesWhere = (test: (line: FieldProposal) => boolean): string[] => filled.filter(test).map(({field}) => field)
  const moved = filled.filter(({field, target}) => target && target !== field)
  const width = Math.max(...moved.map(({field}) => field.length))
  const lists = {
    'same name': namesWhere(({field, target}) => target === field && !isNew(field)),
    'new fields': namesWhere(({field, target}) => target === field && isNew(field)),
    'left out': namesWhere(({target}) => target === false),
  }
  return [
    ...moved.map(
      ({field, target, guess}) =>
        `${field.padEnd(width)} → ${targetList(target).join(', ')}${guess ? ` (${guess})` : ''}`,
    ),
    ...Object.entries(lists).flatMap(([label, names]) => (names.length ? [`${label}: ${names.join(', ')}`] : [])),
  ]
}

function typeLines(proposal: TypeProposal, additions: Additions): string[] {
  const {type, count, target, origin, guess, fields, unfilled} = proposal
  const name = count ? `${type} (${plural(count, 'document')})` : type
  if (!target) return [`  ${name}: left out`]
  const isNew = (field: string): boolean => additions.fields.get(target)?.some(({name}) => name === field) ?? false
  const shown = origin === 'yours' ? fields : fields.filter((line) => line.target !== line.field || isNew(line.field))
  const empty = unfilled.map((field) => (field.isRequired ? `${field.name} (required!)` : field.name))
  const details = [
    ...fieldLines(shown, isNew),
    ...(origin === 'yours' && empty.length ? [`stay empty: ${empty.join(', ')}`] : []),
  ]
  return [
    `  ${name} → ${target}, ${ORIGINS[origin]}${guess ? ` (${guess})` : ''}`,
    ...details.map((line) => `      ${line}`),
  ]
}

/** What goes where, with the reason for each guess. */
export function describeProposal({types, additions}: Proposal): string[] {
  return ['What goes where', ...types.flatMap((type) => typeLines(type, additions))]
}

export function describeAdditions({fields, richText, types}: Additions): string[] {
  const lines = [
    ...[...fields].map(([path, definitions]) => `${path}: ${definitions.map(({name}) => name).join(', ')}`),
    ...[...richText].map((path) => `${path}: tables, code, galleries and the other imported blocks and marks`),
    ...types.map(({name}) => `the document type ${name}`),
  ]
  return lines.length ? ['', 'Added to your Studio', ...lines.map((line) => `  ${line}`)] : []
}
