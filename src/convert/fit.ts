import type {SchemaType} from '@sanity/types'
import {asText, type Fields, isObject, lookUp, withoutEmpty} from '../lib/values.ts'
import type {Warning} from '../lib/warning.ts'
import {ALL_OBJECTS, BLOCK_OBJECTS} from '../model/blocks/index.ts'
import {
  choicesOf,
  describePortableText,
  extendsType,
  fieldsOf,
  isPlaceholder,
  memberFor,
  membersOf,
  type PortableTextType,
} from '../model/compile.ts'
import {
  altFieldIn,
  isSpan,
  isTextBlock,
  linkedParagraph,
  plainText,
  richText,
  type Span,
  span,
  type TextBlock,
  type TypedObject,
  typedList,
  urlOf,
} from '../model/portable-text.ts'
import {flatten} from './flatten.ts'

export type Warn = (warning: Warning) => void

/** The fitting of one block. Content that has no place in the block goes to `after`, as blocks that follow. */
type Fitting = {target: PortableTextType; warn: Warn; after: TypedObject[]}

const TAKE_EVERYTHING = "To keep it as it was, give that field the type 'replatformContent'."
const EXTEND = `${TAKE_EVERYTHING} Or extend your own type: name the field under \`richText\` in extendSchema(), as \`replatform init\` does.`

const REPEATED_FIELDS = new Map(
  Object.values(ALL_OBJECTS).flatMap((block) => Object.entries(block.repeatedFields ?? {})),
)
/** Fields that have no place in the text. */
const SETTINGS = ['newTab', 'rel', 'tone']
const WITHOUT_ANNOTATION = {
  anchor: 'links to that place lead to the top of the page',
  listStart: 'the list counts from 1',
}
const NEW_TAB = /blank|new_?(tab|window)/i

const addField = (name: string, type: SchemaType): string =>
  `${TAKE_EVERYTHING} Or add "${name}" to the fields of your "${type.name}".`

function lacks(name: string, outcome: string, advice = EXTEND): Warning {
  return {code: 'not-in-schema', name, message: `The schema has no "${name}" there, so ${outcome}.`, advice}
}

function nearestStyle(style: string, styles: string[]): string {
  const level = Number(/^h([1-6])$/.exec(style)?.[1])
  const distance = (heading: string): number => Math.abs(Number(heading[1]) - level) + Number(heading[1]) / 10
  const headings = level ? styles.filter((name) => /^h[1-6]$/.test(name)) : []
  return headings.sort((a, b) => distance(a) - distance(b))[0] ?? 'normal'
}

/** All the text of the blocks in one string, with the URLs of its links. */
export function asPlainText(blocks: TypedObject[], warn: Warn): string {
  const textOnly: PortableTextType = {
    styles: [],
    lists: [],
    decorators: [],
    annotations: new Map(),
    inlineObjects: new Map(),
    objects: new Map(),
  }
  function warnOfContent({name = ''}: Warning): void {
    const isFormatting = name !== 'link' && !BLOCK_OBJECTS.has(name)
    const message = `A field for plain text cannot hold "${name}", so only its text and URL are kept.`
    if (!isFormatting) warn({code: 'not-in-schema', name, message, advice: TAKE_EVERYTHING})
  }
  return plainText(fitBlocks(blocks, textOnly, warnOfContent))
}

function fieldAsBlocks(name: string, value: unknown): TypedObject[] {
  if (name === 'href') return [linkedParagraph('', asText(value))]
  return name === 'alt' || name === 'language' ? [] : richText(value)
}

function fitObject(object: Fields, type: SchemaType, fitting: Fitting): Fields {
  if (isPlaceholder(type)) return object
  const {warn, after} = fitting
  const fields = fieldsOf(type)
  const alt = altFieldIn([...fields.keys()])
  const newTab = [...fields].find(([name, {jsonType}]) => jsonType === 'boolean' && NEW_TAB.test(name))?.[0]
  const fitted: Fields = {}
  for (const [name, value] of Object.entries(object)) {
    const field = fields.get(name)
    if (name.startsWith('_') || value === undefined) fitted[name] = value
    else if (field) fitted[name] = fitField(value, field, fitting)
    else if (name === 'alt' && alt) fitted[alt] = value
    else if (name === 'newTab' && newTab) fitted[newTab] = value
    else if (REPEATED_FIELDS.get(asText(object._type))?.includes(name)) continue
    else if (SETTINGS.includes(name)) warn(lacks(`${type.name}.${name}`, 'it is left out', addField(name, type)))
    else {
      const content = fieldAsBlocks(name, value)
      // Alternative text and a language have no place in the body. They are stored, and show once the field is added.
      if (content.length) after.push(...content)
      else fitted[name] = value
      const outcome = content.length ? 'its content follows as text' : 'the Studio will not show it'
      warn(lacks(`${type.name}.${name}`, outcome, addField(name, type)))
    }
  }
  return fitted
}

function fitField(value: unknown, type: SchemaType, fitting: Fitting): unknown {
  const portableText = describePortableText(type)
  if (portableText) return fitBlocks(richText(value), portableText, fitting.warn)
  if (type.jsonType === 'string' && Array.isArray(value)) return asPlainText(typedList(value), fitting.warn)
  if (isObject(value)) return type.jsonType === 'object' ? fitObject(value, type, fitting) : value
  if (!Array.isArray(value)) return value
  return value.map((item) => {
    const member = isObject(item) && membersOf(type).find(({name}) => name === item._type)
    return member ? fitObject(item, member, fitting) : item
  })
}

/** The table of `@sanity/table`, whose cells are strings. */
function asStringTable(table: TypedObject, rowType: string, warn: Warn): TypedObject {
  warn(lacks('table cell formatting', 'cells became plain text', TAKE_EVERYTHING))
  const rows = typedList(table.rows).map((row) => ({
    _type: rowType,
    cells: typedList(row.cells).map((cell) => asPlainText(typedList(cell.value), warn)),
  }))
  return {_type: table._type, rows}
}

/** The row type's name, when the schema's table is that of `@sanity/table`. */
function stringTableRow(table: TypedObject, type: SchemaType): string | undefined {
  if (table._type !== 'table' || typedList(table.rows)[0]?._type !== 'row') return undefined
  if (isPlaceholder(type)) return 'tableRow'
  const [row] = membersOf(fieldsOf(type).get('rows'))
  return membersOf(fieldsOf(row).get('cells'))[0]?.jsonType === 'string' ? row?.name : undefined
}

/** A callout with the fields of the user's own `callout`. Undefined when that type has no field for the text. */
function asOwnCallout(callout: TypedObject, type: SchemaType): TypedObject | undefined {
  const fields = fieldsOf(type)
  if (!Array.isArray(callout.content)) return callout
  const holdsText = ([name, field]: [string, SchemaType]): boolean =>
    describePortableText(field) !== undefined || extendsType(field, 'text') || /^(text|body|message)$/.test(name)
  const body = fields.has('content') ? 'content' : [...fields].find(holdsText)?.[0]
  if (!body) return undefined
  const {tone, title, content, ...rest} = callout
  const hasTitle = fields.has('title')
  const takesAnyTone = fields.has('tone') && !choicesOf(fields.get('tone')).length
  const offersTone = [...fields.keys()].find((name) => choicesOf(fields.get(name)).includes(tone))
  const toneField = offersTone ?? (takesAnyTone ? 'tone' : undefined)
  return withoutEmpty({
    ...rest,
    ...(toneField ? {[toneField]: tone} : {}),
    title: hasTitle ? title : undefined,
    [body]: hasTitle ? content : flatten(callout),
  })
}

function fitBlockObject(object: TypedObject, target: PortableTextType, warn: Warn): TypedObject[] {
  function flattened(missing: string, advice?: string): TypedObject[] {
    warn(lacks(missing, 'its content is kept in simpler blocks', advice))
    return fitBlocks(flatten(object), target, warn)
  }
  const type = memberFor(object._type, target)
  if (!type) return flattened(object._type)
  const rowType = stringTableRow(object, type)
  if (rowType) return [asStringTable(object, rowType, warn), ...fitBlocks(richText(object.caption), target, warn)]
  const adapted = object._type === 'callout' && !isPlaceholder(type) ? asOwnCallout(object, type) : object
  if (!adapted) return flattened('callout.content', addField('content', type))
  const after: TypedObject[] = []
  const fitted = {...fitObject(adapted, type, {target, warn, after}), _type: type.name}
  return [fitted, ...fitBlocks(after, target, warn)]
}

function fitAnnotation(definition: TypedObject, fitting: Fitting): TypedObject | undefined {
  const {target, warn, after} = fitting
  const type = target.annotations.get(definition._type)
  const {_key, href, newTab, rel} = definition
  if (type && definition._type === 'link' && !fieldsOf(type).has('href') && fieldsOf(type).has('url')) {
    const {href: _, ...rest} = definition
    return {...fitObject({...rest, url: href ?? definition.url}, type, fitting), _type: 'link'}
  }
  if (type) return {...fitObject(definition, type, fitting), _type: definition._type}
  if (href && definition._type !== 'link') {
    warn(lacks(definition._type, 'it became a plain link'))
    return fitAnnotation(withoutEmpty({_type: 'link', _key, href, newTab, rel}), fitting)
  }
  const outcome = href ? 'the URL follows the text' : 'its content follows the paragraph'
  warn(lacks(definition._type, lookUp(WITHOUT_ANNOTATION, definition._type) ?? outcome))
  after.push(...richText(definition.content))
  return undefined
}

function fitInlineObject(object: TypedObject, fitting: Fitting): TypedObject[] {
  const {target, warn, after} = fitting
  const type = target.inlineObjects.get(object._type)
  if (type) return [{...fitObject(object, type, fitting), _type: object._type}]
  warn(lacks(object._type, urlOf(object) ? 'the image follows the paragraph' : 'only its text is kept'))
  if (object._type === 'latex') return [span(`$${asText(object.body)}$`)]
  if (object._type !== 'inlineImage') return [span(plainText(flatten(object)))]
  after.push({...object, _type: object.url ? 'externalImage' : 'image'})
  return []
}

/** The marks that a block may keep, and all the annotations that it had, by key. */
type Marks = {allowed: Set<unknown>; definitions: Map<unknown, TypedObject>}

/** The span with only the `allowed` marks. Where a link that was dropped ends, its URL follows. */
function fitSpan(child: Span, next: unknown, {allowed, definitions}: Marks, warn: Warn): Span[] {
  const spans = [{...child, marks: child.marks.filter((mark) => allowed.has(mark))}]
  for (const mark of child.marks.filter((mark) => !allowed.has(mark))) {
    const definition = definitions.get(mark)
    const href = asText(definition?.href)
    const goesOn = isSpan(next) && next.marks.includes(mark)
    if (!definition) warn(lacks(mark, 'the text is unformatted'))
    else if (href && href !== child.text && !goesOn) spans.push(span(` (${href})`))
  }
  return spans
}

function fitText(block: TextBlock, target: PortableTextType, warn: Warn): TypedObject[] {
  const fitting: Fitting = {target, warn, after: []}
  const markDefs = block.markDefs.flatMap((definition) => fitAnnotation(definition, fitting) ?? [])
  const children: TypedObject[] = []
  const fitted = {...block, markDefs, children}
  if (block.style !== 'normal' && !target.styles.includes(block.style)) {
    fitted.style = nearestStyle(block.style, target.styles)
    warn(lacks(block.style, `it became ${fitted.style}`))
  }
  if (block.listItem && !target.lists.includes(block.listItem)) {
    const [list] = target.lists
    warn(lacks(block.listItem, list ? `the list became a ${list} list` : 'its items became paragraphs'))
    fitted.listItem = list
    if (!list) {
      fitted.level = undefined
      children.push(span('• '))
    }
  }
  const allowed = new Set([...target.decorators, ...markDefs.map(({_key}) => _key)])
  const definitions = new Map(block.markDefs.map((definition) => [definition._key, definition]))
  for (const [index, child] of block.children.entries()) {
    if (isSpan(child)) children.push(...fitSpan(child, block.children[index + 1], {allowed, definitions}, warn))
    else children.push(...fitInlineObject(child, fitting))
  }
  return [{...withoutEmpty(fitted), markDefs, children}, ...fitBlocks(fitting.after, target, warn)]
}

/** Brings blocks into a Portable Text type. What the type lacks becomes the nearest thing that it has. */
export function fitBlocks(blocks: TypedObject[], target: PortableTextType, warn: Warn): TypedObject[] {
  return blocks.flatMap((block) =>
    isTextBlock(block)
      ? fitText({...block, markDefs: typedList(block.markDefs)}, target, warn)
      : fitBlockObject(block, target, warn),
  )
}
