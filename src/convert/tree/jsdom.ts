import {createRequire} from 'node:module'
import type {HtmlElement} from '../dom.ts'
import {parseLight} from './light-tree.ts'

// Building a very deep DOM takes minutes, so a light parse that stops at the nesting limit always goes first.

let sharedDocument: Document | undefined

/** One window serves every body, as a window is never freed. jsdom takes a second to load, so it loads on first use. */
export function loadDom(): Document {
  if (sharedDocument) return sharedDocument
  const {JSDOM}: typeof import('jsdom') = createRequire(import.meta.url)('jsdom')
  sharedDocument = new JSDOM('').window.document
  return sharedDocument
}

function parseDocument(markup: string): Document {
  const {DOMParser} = loadDom().defaultView as Window & typeof globalThis
  return new DOMParser().parseFromString(markup, 'text/html')
}

/** A body of whole DOM nodes, as users' rules expect them. It is attached to no document, so nothing in it loads. */
export function parseWithJsdom(markup: string): HtmlElement {
  const light = parseLight(markup)
  // jsdom would put a table's loose text after the table.
  const html = light.movedText ? light.body.innerHTML : markup
  // Setting `innerHTML` takes quadratic time in the number of paragraphs.
  const {body} = parseDocument(`<!doctype html><body>${html}`)
  return loadDom().adoptNode(body) as unknown as HtmlElement
}

/** A whole page, with its head. No script runs and nothing loads. */
export function parsePage(markup: string): Document {
  parseLight(markup)
  return parseDocument(markup)
}
