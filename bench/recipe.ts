import {htmlToBlocks} from '@portabletext/block-tools'
import {Schema} from '@sanity/schema'
import {builtinTypes} from '@sanity/schema/_internal'
import {JSDOM} from 'jsdom'

const type = Schema.compile({
  name: 'recipe',
  types: [{name: 'body', type: 'array', of: [{type: 'block'}, {type: 'image'}]}, ...builtinTypes],
}).get('body')

/** The usual script's conversion: a new JSDOM for each body, and one rule for `figure`. */
export function recipeToBlocks(html: string) {
  return htmlToBlocks(html, type, {
    parseHtml: (text) => new JSDOM(text).window.document,
    rules: [
      {
        deserialize(node, _, block) {
          const url = node.nodeName === 'FIGURE' && (node as Element).querySelector('img')?.getAttribute('src')
          return url ? block({_type: 'externalImage', url}) : undefined
        },
      },
    ],
  })
}
