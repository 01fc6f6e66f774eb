import {UsageProblem} from '../lib/errors.ts'
import {portableTextType} from '../model/compile.ts'
import type {TypedObject} from '../model/portable-text.ts'
import {Context} from './context.ts'
import {fitBlocks} from './fit.ts'
import {htmlToContent} from './html.ts'
import {withKeys} from './keys.ts'
import {checkLength} from './limits.ts'
import {type Dialect, markdownToHtml} from './markdown/to-html.ts'
import {limitNesting} from './nesting.ts'
import {attachAnnotations, collapseEmptyParagraphs} from './postprocess.ts'
import {keepListNumbers} from './rules/lists.ts'
import type {Conversion, ConvertOptions} from './types.ts'
import {hiddenWarning} from './visibility.ts'
import {fromPluginBlocks, pluginBlocksIn} from './wordpress/portable-text-plugin.ts'
import {expandShortcodes} from './wordpress/shortcodes.ts'
import {spliceRendered} from './wordpress/splice.ts'
import {storedToHtml} from './wordpress/stored.ts'

function fromHtml(html: string, context: Context): TypedObject[] {
  const blocks = htmlToContent(html, context)
  keepListNumbers(blocks, context)
  return attachAnnotations(blocks, context)
}

function fromStored(input: string, context: Context): TypedObject[] {
  const stored = fromHtml(storedToHtml(input, context), context)
  const {rendered} = context.options
  if (!rendered?.trim() || !context.unresolved.size) return stored
  checkLength(rendered.length)
  const other = new Context({...context.options, from: 'html'})
  other.blockObjects = context.blockObjects
  return spliceRendered(stored, fromHtml(rendered, other), context)
}

function read(input: string, context: Context, dialect: Dialect): TypedObject[] {
  const {from = 'html'} = context.options
  if (from === 'wordpress') return fromStored(input, context)
  if (from === 'markdown')
    return fromHtml(
      markdownToHtml(input, dialect, (warning) => context.warn(warning)),
      context,
    )
  if (from === 'html') return fromHtml(expandShortcodes(input, 'rendered', context), context)
  throw new UsageProblem(`"${from}" is not a format that can be converted.`, 'Use html, wordpress or markdown.')
}

/** Converts one body to Portable Text. It reads no file, fetches nothing and runs no script. */
export function convert(input: string, options: ConvertOptions = {}): Conversion {
  return convertInDialect(input, options, {})
}

export function convertInDialect(input: string, options: ConvertOptions, dialect: Dialect): Conversion {
  if (typeof input !== 'string') throw new UsageProblem('The body to convert is not text.', 'Pass a string.')
  checkLength(input.length)
  const context = new Context(options)
  const target = options.schema && portableTextType(options.schema)
  if (target) context.blockObjects = new Set(target.objects.keys())

  const body = input.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n')
  const ready = options.from === 'wordpress' ? pluginBlocksIn(body) : undefined
  let blocks = limitNesting(ready ? fromPluginBlocks(ready, context) : read(body, context, dialect), context)
  if (context.hidden.length) context.warn(hiddenWarning(context.hidden))
  if (options.whitespaceMode === 'normalize') blocks = collapseEmptyParagraphs(blocks)
  if (target) blocks = fitBlocks(blocks, target, (warning) => context.warn(warning))
  return {
    blocks: withKeys(blocks, {keyGenerator: options.keyGenerator, keepKeys: Boolean(ready)}),
    warnings: context.warnings,
  }
}
