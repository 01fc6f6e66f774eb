import {asList, asText, type Fields, isObject, lookUp, parseJson, withoutEmpty} from '../../lib/values.ts'
import {BLOCK_OBJECTS} from '../../model/blocks/index.ts'
import {isTextBlock, isTyped, richText, span, type TypedObject, typedList} from '../../model/portable-text.ts'
import type {Context} from '../context.ts'
import {checkNesting} from '../limits.ts'
import {imageObject} from '../rules/images.ts'

// The WP Portable Text plugin stores Portable Text, with a few names of its own.

const MARKS: Record<string, string> = {subscript: 'sub', superscript: 'sup', strike: 'strike-through'}

export function pluginBlocksIn(stored: string): TypedObject[] | undefined {
  const blocks = /^\s*\[\s*\{/.test(stored) ? asList(parseJson(stored)) : []
  return blocks.length && blocks.every(isTyped) ? blocks : undefined
}

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return
  checkNesting(depth)
  for (const child of Object.values(value)) checkDepth(child, depth + 1)
}

function table({rows, hasHeaderRow, headerRows, ...rest}: TypedObject, context: Context): TypedObject {
  const cellsOf = (row: unknown): unknown[] => asList(isObject(row) ? row.cells : row)
  const cell = (source: unknown): Fields => {
    const content = isObject(source) && !isTextBlock(source) ? (source.value ?? source.content ?? source.text) : source
    if (typeof content !== 'object') return {_type: 'cell', value: richText(String(content ?? ''))}
    return {_type: 'cell', value: fromPluginBlocks(typedList([content].flat()), context)}
  }
  const rowObjects = asList(rows).map((row) => ({
    _type: 'row',
    _key: isObject(row) ? row._key : undefined,
    cells: cellsOf(row).map(cell),
  }))
  return {...rest, headerRows: Number(headerRows ?? (hasHeaderRow ? 1 : 0)), rows: rowObjects}
}

function image({src, alt, caption, attachmentId, ...rest}: TypedObject, context: Context): TypedObject | undefined {
  const attachment = Number(attachmentId) > 0 ? context.options.lookups?.attachment?.(Number(attachmentId)) : undefined
  const url = attachment?.url ?? asText(src)
  if (!url) return undefined
  return withoutEmpty({...rest, ...imageObject(url, asText(alt), context), caption: richText(caption)})
}

function mapObject(block: TypedObject, context: Context): TypedObject | undefined {
  if (block._type === 'image') return block.asset || block._sanityAsset ? block : image(block, context)
  if (block._type === 'table') return table(block, context)
  if (block._type === 'codeBlock') return withoutEmpty({...block, _type: 'code'})
  if (block._type === 'break') return {_type: 'separator', _key: block._key}
  return BLOCK_OBJECTS.has(block._type) ? block : undefined
}

export function fromPluginBlocks(blocks: TypedObject[], context: Context): TypedObject[] {
  checkDepth(blocks, 0)
  return blocks.map((block) => {
    if (isTextBlock(block)) {
      const children = typedList(block.children).map((child) => {
        if (child._type === 'break') return span('\n')
        if (child._type === 'image') return {...(image(child, context) ?? child), _type: 'inlineImage'}
        return child._type === 'span'
          ? {...child, marks: asList(child.marks).map((mark) => lookUp(MARKS, asText(mark)) ?? mark)}
          : child
      })
      const markDefs = typedList(block.markDefs).map((mark) =>
        mark._type === 'link' ? {...mark, href: context.resolve(asText(mark.href))} : mark,
      )
      return {...block, style: block.style || 'normal', children, markDefs}
    }
    const mapped = mapObject(block, context)
    if (mapped) return mapped
    context.warn({
      code: 'unknown-portable-text',
      name: block._type,
      message: `Stored Portable Text holds a "${block._type}" object that has no mapping. It is kept as it is.`,
      advice: 'Add that type to your schema, or change it in `transform`.',
    })
    return block
  })
}
