import {span} from '../../model/portable-text.ts'
import type {ElementRule} from '../context.ts'
import {attribute, classTest, find} from '../dom.ts'
import {asBlock} from '../flow.ts'
import {imageObject} from './images.ts'
import {details, withoutOwnLinks} from './layout.ts'

// Markup that a script or a style sheet turns into something else.

const isFold = classTest(
  'wp-block-accordion-item|elementor-(?:accordion|toggle)-item|et_pb_toggle|vc_toggle|fusion-panel|wp-block-kadence-pane|uagb-faq-item',
)
const isFoldTitle = classTest(
  'wp-block-accordion-heading|elementor-tab-title|et_pb_toggle_title|vc_toggle_title|panel-heading|kt-accordion-header-wrap|uagb-faq-questions-button',
)
const isCounter = classTest('elementor-counter-number')
const isLazyImage = classTest('e-gallery-image')
const isLazyVideo = classTest('sqs-video-wrapper')

export const widgetRule: ElementRule = ({element, hasClass}, context) => {
  if (!hasClass) return undefined
  const title = isFold(element) && find(element, isFoldTitle)
  if (title) return details(element, withoutOwnLinks(title, context), context)
  const stated = (name: string): string => attribute(element, name)
  if (isCounter(element) && stated('data-to-value')) return [span(stated('data-to-value'))]
  if (isLazyImage(element) && stated('data-thumbnail'))
    return [asBlock(imageObject(stated('data-thumbnail'), stated('aria-label'), context))]
  return isLazyVideo(element) && stated('data-html') ? context.flowOfHtml(stated('data-html')) : undefined
}
