import {isTextBlock, paragraph, type TypedObject, typedList} from '../../model/portable-text.ts'
import type {Context, ElementRule} from '../context.ts'
import {childNodes, classTest, closest, findAll, type HtmlNode, isElement, named} from '../dom.ts'
import {standAlone} from '../flow.ts'

const isCaptioned = classTest('wp-caption|gallery-item')
/** Blogger puts an image and its caption in a table. */
const isCaptionTable = classTest('tr-caption-container')
const hasCaptionClass = classTest('wp-caption-text|wp-caption-dd|gallery-caption|blocks-gallery-caption|tr-caption')
const isGallery = classTest(
  'gallery|wp-block-gallery|blocks-gallery-grid|tiled-gallery|wp-block-jetpack-(?:tiled-gallery|slideshow)|et_pb_gallery|' +
    'elementor-image-(?:gallery|carousel)|elementor-gallery__container|kg-gallery-card|fusion-gallery|wpb_gallery',
)
const TAKES_CAPTION = new Set(['image', 'gallery', 'table', 'embed', 'audio', 'video', 'file'])

type CaptionAndRest = [caption: TypedObject[], rest: TypedObject[]]

/** A caption holds plain paragraphs with links. Anything else in it is handed back, to follow the figure. */
export function captionOf(nodes: HtmlNode | HtmlNode[], context: Context): CaptionAndRest {
  const blocks = context.content(nodes)
  const text = blocks.filter(isTextBlock).filter((block) => block.children.length)
  return [text.map((block) => paragraph(block.children, block.markDefs)), blocks.filter((block) => !isTextBlock(block))]
}

function asGallery(blocks: TypedObject[], least: number): TypedObject[] {
  const images = blocks.flatMap((block) =>
    block._type === 'gallery' && !block.caption ? typedList(block.images) : [block],
  )
  return images.length >= least && images.every(({_type}) => _type === 'image') ? [{_type: 'gallery', images}] : blocks
}

export const figureRule: ElementRule = ({element, name, hasClass}, context) => {
  const holdsGallery = hasClass && name !== 'a' && name !== 'span' && isGallery(element)
  const isTable = name === 'table' && isCaptionTable(element)
  if (name !== 'figure' && !isTable && !holdsGallery && !(hasClass && isCaptioned(element))) return undefined

  const isCaption = (node: HtmlNode): boolean =>
    isElement(node) && (node.localName === 'figcaption' || hasCaptionClass(node))
  const nodes = isTable
    ? findAll(element, (cell) => cell.localName === 'td' && closest(cell, named('table')) === element)
    : childNodes(element)
  const body = context.content(nodes.filter((node) => !isCaption(node)))
  const [caption, rest] = captionOf(nodes.filter(isCaption), context)
  const blocks = asGallery(body, holdsGallery ? 1 : 2)
  const [first] = blocks
  if (!caption.length) return standAlone([...blocks, ...rest])
  if (first && blocks.length === 1 && TAKES_CAPTION.has(first._type)) {
    return standAlone([{...first, caption: [...typedList(first.caption), ...caption]}, ...rest])
  }
  const isQuote = blocks.at(-1)?.style === 'blockquote'
  return standAlone([...blocks, ...(isQuote ? [{_type: 'citation', citation: caption}] : caption), ...rest])
}
