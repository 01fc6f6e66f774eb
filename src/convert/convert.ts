import {UsageProblem} from '../lib/errors.ts'
import {portableTextType} from '../model/compile.ts'
import type {TypedObject} from '../model/portable-text.ts'
import {Context} from './context.ts'
import {fitBlocks} from './fit.ts'
import {htmlToLayout} from './html.ts'
import {withKeys} from './keys.ts'
import {type BodyWriter, writeFlatBody} from './layout.ts'
import {checkLength} from './limits.ts'
import {type Dialect, markdownToHtml} from './markdown/to-html.ts'
import {limitNesting} from './nesting.ts'
import {attachAnnotations, collapseEmptyParagraphs} from './postprocess.ts'
import {keepListNumbers} from './rules/lists.ts'
import type {Conversion, ConvertOptions} from './types.ts'
import {hiddenWarning} from './visibility.ts'
import {blocksToHtml} from './wordpress/blocks.ts'
import {elementorToHtml} from './wordpress/builders/elementor.ts'
import {fromPluginBlocks, pluginBlocksIn} from './wordpress/portable-text-plugin.ts'
import {expandShortcodes} from './wordpress/shortcodes.ts'
import {spliceRendered} from './wordpress/splice.ts'
import {finishStored} from './wordpress/stored.ts'

/** Every format goes through HTML, so that all meet the same rules. */
function toHtml(input: string, context: Context, dialect: Dialect): string {
  const {from = 'html'} = context.options
  if (from === 'wordpress')
    return finishStored(elementorToHtml(input, context) ?? blocksToHtml(input, context), context)
  if (from === 'markdown') return markdownToHtml(input, dialect, (warning) => context.warn(warning))
  if (from === 'html') return expandShortcodes(input, 'rendered', context)
  throw new UsageProblem(`"${from}" is not a format that can be converted.`, 'Use html, wordpress or markdown.')
}

function writeBody(html: string, write: BodyWriter, context: Context): TypedObject[] {
  const blocks = write(htmlToLayout(html, context))
  keepListNumbers(blocks, context)
  attachAnnotations(blocks, context)
  return blocks
}

/** Fills in what only WordPress could render, where the rendered body is at hand. */
function withRendered(stored: TypedObject[], write: BodyWriter, context: Context): TypedObject[] {
  const {from, rendered} = context.options
  if (from !== 'wordpress' || !rendered?.trim() || !context.unresolved.size) return stored
  checkLength(rendered.length)
  const renderedContext = new Context({...context.options, from: 'html'})
  renderedContext.blockObjects = context.blockObjects
  return spliceRendered(stored, writeBody(rendered, write, renderedContext), context)
}

/** Converts one body to Portable Text. It reads no file, fetches nothing and runs no script. */
export function convert(input: string, options: ConvertOptions = {}): Conversion {
  const {blocks, warnings} = convertInDialect(input, options, {})
  return {blocks, warnings}
}

/** `isForMembers`: the body holds text that only members or paying readers saw. */
export function convertInDialect(
  input: string,
  options: ConvertOptions,
  dialect: Dialect,
  write: BodyWriter = writeFlatBody,
): Conversion & {isForMembers: boolean} {
  if (typeof input !== 'string') throw new UsageProblem('The body to convert is not text.', 'Pass a string.')
  checkLength(input.length)
  const context = new Context(options)
  const target = options.schema && portableTextType(options.schema)
  if (target) context.blockObjects = new Set(target.objects.keys())

  const body = input.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n')
  const portableText = options.from === 'wordpress' ? pluginBlocksIn(body) : undefined
  let blocks = portableText
    ? fromPluginBlocks(portableText, context)
    : withRendered(writeBody(toHtml(body, context, dialect), write, context), write, context)
  blocks = limitNesting(blocks, context)
  if (context.hidden.length) context.warn(hiddenWarning(context.hidden))
  if (options.whitespaceMode === 'normalize') blocks = collapseEmptyParagraphs(blocks)
  if (target) blocks = fitBlocks(blocks, target, (warning) => context.warn(warning))
  blocks = withKeys(blocks, {keyGenerator: options.keyGenerator, keepKeys: Boolean(portableText)})
  return {blocks, warnings: context.warnings, isForMembers: context.isForMembers}
}
