import {asFields, asList, asObjects, asText, type Fields, isObject, lookUp, unique} from '../../../../lib/values.ts'
import type {Warning} from '../../../../lib/warning.ts'
import {offsetOf} from '../../rest/items.ts'
import type {FieldValue} from '../../site.ts'
import {kindOf} from '../../uploads.ts'
import {addGap, addWarning, definedFields} from '../fields.ts'
import type {Answered, PluginOptions, RestAccess, RestReading} from '../plugin.ts'
import {evidentType, type Field, idsIn, linksIn, type Sample, typesOfIds} from './rest-types.ts'
import {type FieldTypes, groupValue, typedValue} from './values.ts'

const HOLDS_FIELDS = ['group', 'repeater', 'flexible_content']

/** What one item gives for a field, a group or a row. */
interface Node extends Sample {
  field: Field
  layout?: string
  parts?: Map<string, Node>
  rows?: Node[]
}

/** Arranges the values of a batch by field, so that each can be judged beside the others of its field. */
class Survey {
  readonly fields = new Map<string, Field>()

  add(path: string, name: string, sample: Sample, schema: Fields): Node {
    const field = this.fields.get(path) ?? {name, samples: [], schema}
    this.fields.set(path, field)
    field.samples.push(sample)
    const {stored, formatted, links} = sample
    if (asObjects(stored).length) {
      const rows = asList(stored).map((row, index) =>
        this.add(
          `${path}[${asText(asFields(row).acf_fc_layout)}]`,
          '',
          {stored: row, formatted: asList(formatted)[index], links},
          asFields(schema.items),
        ),
      )
      return {...sample, field, rows}
    }
    if (!isObject(stored) || isPickedIcon(stored)) return {...sample, field}
    const {acf_fc_layout: layout, ...values} = stored
    const parts = Object.entries(values).map(([key, value]): [string, Node] => {
      // A clone puts its own name before those of its fields, except in the standard format.
      const bare = key.slice(name.length + 1)
      const own =
        name && key.startsWith(`${name}_`) && bare in asFields(formatted) && !(key in asFields(formatted)) ? bare : key
      const part = {stored: value, formatted: asFields(formatted)[own], links}
      return [own, this.add(`${path}.${own}`, own, part, asFields(asFields(schema.properties)[key]))]
    })
    return {...sample, field, layout: asText(layout) || undefined, parts: new Map(parts)}
  }
}

const isPickedIcon = (value: Fields): boolean =>
  Object.keys(value).join() === 'type,value' &&
  [null, '', 'dashicons', 'media_library', 'url'].includes(value.type as string)

function typeOf(field: Field, chosen: FieldTypes): string | undefined {
  const types = field.samples.flatMap((sample) => evidentType(sample, field) ?? [])
  return lookUp(chosen, field.name) ?? types.find((type) => type !== 'id') ?? types[0]
}

function unclearWarning(name: string, types: string[]): Warning {
  return {
    code: 'field-type-unclear',
    name,
    message: `The API does not tell what the ids in the ACF field "${name}" are of, so they stay numbers.`,
    advice: `Name its type in the \`fieldTypes\` option: ${types.map((type) => `{${JSON.stringify(name)}: "${type}"}`).join(' or ')}.`,
  }
}

/** The types of a batch's fields. A field that is left out holds plain values. */
async function resolveFieldTypes(
  survey: Survey,
  site: RestAccess,
  chosen: FieldTypes,
): Promise<Map<Field, string | string[]>> {
  const types = new Map(
    [...survey.fields.values()].flatMap((field) => {
      const type = typeOf(field, chosen)
      return type ? [[field, type] as const] : []
    }),
  )
  const open = [...types].flatMap(([field, type]) => (type === 'id' ? [field] : []))
  const linked = typesOfIds(open, new Map([...types].filter(([, type]) => type !== 'id')))
  // ACF links no attachment but those of a gallery.
  const unlinked = open.filter((field) => linked.get(field)?.length !== 1)
  const attachments = await site.attachments(unique(unlinked.flatMap(({samples}) => samples.flatMap(idsIn))))
  const resolved = new Map<Field, string | string[]>(types)
  for (const field of open) {
    const [only, ...others] = linked.get(field) ?? []
    const files = attachments.filter(({id}) => field.samples.some((sample) => idsIn(sample).includes(id)))
    const wasDeleted = field.samples.some((sample) => sample.formatted === false && idsIn(sample).length > 0)
    if (only && !others.length) resolved.set(field, only)
    else if (files.length) resolved.set(field, files.every(({url}) => kindOf(url) === 'image') ? 'image' : 'file')
    else if (only) resolved.set(field, [only, ...others])
    else resolved.set(field, wasDeleted ? 'post_object' : '')
  }
  return resolved
}

function readNode(
  node: Node,
  types: Map<Field, string | string[]>,
  offset: number,
  warn: (warning: Warning) => void,
): FieldValue | undefined {
  const {field, stored, parts, rows, layout} = node
  const type = types.get(field) ?? ''
  if (Array.isArray(type)) {
    if (idsIn(node).length) warn(unclearWarning(field.name, type))
    return typedValue('', stored, offset)
  }
  if ((type && !HOLDS_FIELDS.includes(type)) || (!parts && !rows))
    return typedValue(isObject(stored) && isPickedIcon(stored) ? 'icon_picker' : type, stored, offset)
  if (rows)
    return {kind: 'list', items: rows.map((row) => readNode(row, types, offset, warn) ?? {kind: 'object', fields: {}})}
  const fields = definedFields([...(parts ?? [])].map(([name, part]) => [name, readNode(part, types, offset, warn)]))
  return layout ? {kind: 'object', type: layout, fields} : groupValue(fields)
}

export function readRest(site: RestAccess, {fieldTypes}: PluginOptions): RestReading {
  const schemas = new Map<string, Promise<Fields>>()
  let isInUse = false

  async function readSchema(route: string): Promise<Fields> {
    const answer = await site.api.get(route, {_method: 'OPTIONS'}, 0).catch(() => undefined)
    return asFields(asFields(asFields(asFields(answer?.data).schema).properties).acf)
  }

  async function extend(batch: Answered[], route: string): Promise<void> {
    const withKey = batch.filter(({item, answer}) => 'acf' in answer && item.kind !== 'comment')
    for (const {item, answer} of withKey)
      Object.assign(item, {fields: {}, fieldNames: Object.keys(asFields(answer.acf))})
    isInUse ||= withKey.length > 0
    const filled = withKey.filter(({answer}) => isObject(answer.acf))
    if (!filled.length) return
    if (!schemas.has(route)) schemas.set(route, readSchema(route))
    let refusal: Warning | undefined
    const query = {acf_format: 'standard', _fields: 'id,acf'}
    const [schema = {}, standard] = await Promise.all([
      schemas.get(route),
      site.list(
        route,
        query,
        filled.map(({item}) => item.id),
        (problem) => {
          refusal = site.refusal(route, problem)
        },
      ),
    ])
    const survey = new Survey()
    const nodes = filled.map(({answer}) => {
      const formatted = standard.find(({id}) => id === answer.id)?.acf
      return survey.add('', '', {stored: answer.acf, formatted, links: linksIn(answer)}, schema)
    })
    const types = await resolveFieldTypes(survey, site, fieldTypes)
    for (const [index, {item, answer}] of filled.entries()) {
      const read = readNode(nodes[index] as Node, types, offsetOf(answer), (warning) => addWarning(item, warning))
      const fields = read?.kind === 'object' ? read.fields : {}
      Object.assign(item, {fields})
      if (refusal) addGap(item, {fields: Object.keys(fields), refusal, isUntyped: true})
    }
  }

  return {
    attachmentKeys: ['acf'],
    extend,
    *diagnostics(isWhole) {
      if (isWhole && isInUse)
        yield {
          kind: 'note',
          text: 'ACF shows a field group in the API only with “Show in REST API” switched on, and never its options pages. An export file has every group of a post or term.',
        }
    },
  }
}
