import {asFields, asList, asObjects, asText, type Fields, isObject, memoize} from '../../../../lib/values.ts'
import type {Warning} from '../../../../lib/warning.ts'
import {offsetOf} from '../../rest/items.ts'
import type {Extended, FieldValue} from '../../site.ts'
import {definedFields, group} from '../fields.ts'
import {addGap, addWarning} from '../helpers.ts'
import type {Answered, RestAccess, RestHooks, SiteOptions} from '../plugin.ts'
import {assignTypes, linksIn} from './rest-links.ts'
import {type Field, idsIn, type Sample} from './rest-types.ts'
import {typedValue} from './values.ts'

const HOLDS_FIELDS = ['group', 'repeater', 'flexible_content']

/** What one item gives for a field, a group or a row. */
interface Node extends Sample {
  field: Field
  layout?: string
  parts?: Map<string, Node>
  rows?: Node[]
}

const isPickedIcon = (value: Fields): boolean =>
  Object.keys(value).join() === 'type,value' &&
  [null, '', 'dashicons', 'media_library', 'url'].includes(value.type as string)

/** A clone puts its own name before the names of its fields, except in the standard format. */
function partName(key: string, parent: string, formatted: Fields): string {
  const bare = key.slice(parent.length + 1)
  return parent && key.startsWith(`${parent}_`) && bare in formatted && !(key in formatted) ? bare : key
}

/** Builds a value's tree, and adds each value in it to the samples of its field. `fields` are by path. */
function toNode(fields: Map<string, Field>, path: string, name: string, schema: Fields, sample: Sample): Node {
  const field = fields.get(path) ?? {name, samples: [], schema, types: []}
  fields.set(path, field)
  field.samples.push(sample)
  const {stored, formatted, links} = sample
  if (asObjects(stored).length) {
    const rows = asList(stored).map((row, index) => {
      const rowPath = `${path}[${asText(asFields(row).acf_fc_layout)}]`
      const rowSample = {stored: row, formatted: asList(formatted)[index], links}
      return toNode(fields, rowPath, '', asFields(schema.items), rowSample)
    })
    return {...sample, field, rows}
  }
  if (!isObject(stored) || isPickedIcon(stored)) return {...sample, field}
  const {acf_fc_layout: layout, ...values} = stored
  const parts = new Map<string, Node>()
  for (const [key, value] of Object.entries(values)) {
    const own = partName(key, name, asFields(formatted))
    const part = {stored: value, formatted: asFields(formatted)[own], links}
    parts.set(own, toNode(fields, `${path}.${own}`, own, asFields(asFields(schema.properties)[key]), part))
  }
  return {...sample, field, layout: asText(layout) || undefined, parts}
}

function unclearWarning({name, types}: Field): Warning {
  return {
    code: 'field-type-unclear',
    name,
    message: `The API does not tell what the ids in the ACF field "${name}" are of, so they stay numbers.`,
    advice: `Name its type in the \`fieldTypes\` option: ${types.map((type) => `{${JSON.stringify(name)}: "${type}"}`).join(' or ')}.`,
  }
}

function readNode(node: Node, item: Extended, offset: number): FieldValue | undefined {
  const {field, stored, parts, rows, layout} = node
  const [type = '', ...otherTypes] = field.types
  if (otherTypes.length) {
    if (idsIn(node).length) addWarning(item, unclearWarning(field))
    return typedValue('', stored, offset)
  }
  if ((type && !HOLDS_FIELDS.includes(type)) || (!parts && !rows))
    return typedValue(isObject(stored) && isPickedIcon(stored) ? 'icon_picker' : type, stored, offset)
  if (rows) return {kind: 'list', items: rows.map((row) => readNode(row, item, offset) ?? {kind: 'object', fields: {}})}
  const fields = definedFields([...(parts ?? [])].map(([name, part]) => [name, readNode(part, item, offset)]))
  return layout ? {kind: 'object', type: layout, fields} : group(fields)
}

export function readRest(site: RestAccess, {fieldTypes}: SiteOptions): RestHooks {
  let isInUse = false
  const readSchema = memoize(async (route) => {
    const answer = await site.api.get(route, {_method: 'OPTIONS'}, 0).catch(() => undefined)
    return asFields(asFields(asFields(asFields(answer?.data).schema).properties).acf)
  })

  /** A batch is read as a whole, so that each value can be judged beside the other values of its field. */
  async function addFields(batch: Answered[], route: string): Promise<void> {
    let refusal: Warning | undefined
    const inStandardFormat = {query: {acf_format: 'standard', _fields: 'id,acf'}, ids: batch.map(({item}) => item.id)}
    const [schema, standard] = await Promise.all([
      readSchema(route),
      site.list(route, inStandardFormat, (problem) => (refusal = site.refusal(route, problem))),
    ])
    const fields = new Map<string, Field>()
    const trees = batch.map(({item, answer}) => {
      const formatted = standard.find(({id}) => id === answer.id)?.acf
      const root = toNode(fields, '', '', schema, {stored: answer.acf, formatted, links: linksIn(answer)})
      return {item, answer, root}
    })
    await assignTypes([...fields.values()], fieldTypes, site)
    for (const {item, answer, root} of trees) {
      const value = readNode(root, item, offsetOf(answer))
      item.fields = value?.kind === 'object' ? value.fields : {}
      if (refusal) addGap(item, {fields: Object.keys(item.fields), refusal, isUntyped: true})
    }
  }

  return {
    attachmentKeys: ['acf'],
    async extend(batch, route) {
      const withKey = batch.filter(({item, answer}) => 'acf' in answer && item.kind !== 'comment')
      isInUse ||= withKey.length > 0
      for (const {item, answer} of withKey)
        Object.assign(item, {fields: {}, fieldNames: Object.keys(asFields(answer.acf))})
      const filled = withKey.filter(({answer}) => isObject(answer.acf))
      if (filled.length) await addFields(filled, route)
    },
    *diagnostics(isWhole) {
      if (isWhole && isInUse)
        yield 'ACF shows a field group in the API only with “Show in REST API” switched on, and never its options pages. An export file has every group of a post or term.'
    },
  }
}
