import {headingId} from '../../../convert/markdown/attributes.ts'
import {IMAGE_FILE} from '../../../lib/file-types.ts'
import type {Warning} from '../../../lib/warning.ts'
import {recordingAt} from './players.ts'
import {indentedCodeTest, literal, replaceTokens, type Syntax} from './tokens.ts'

// What Obsidian and other apps for notes add to Markdown.

const WIKI_LINK = /(?<!\\)(?<embed>!)?\[\[(?<link>[^\s[\]][^[\]\n]{0,300})\]\](?!\()/
const COMMENT: Syntax = {pattern: /%%(?<comment>[\s\S]*?)/, closer: /%%/}
/** In a vault, a comment that is not closed runs to the end. */
const LAST_COMMENT: Syntax = {pattern: /%%(?<rest>[\s\S]*)/}
const BLOCK_ID: Syntax = {pattern: /(?:^| )\^(?<blockId>[a-zA-Z\d-]{3,40})$/}

export interface NotesSetup {
  /** `vault`: an app for notes keeps the folder. `site`: a generator that knows none of this syntax builds it. */
  kind: 'vault' | 'site' | 'unknown'
  /** The path of the note or the attachment that a name means. */
  find(name: string): {path: string; isNote: boolean} | undefined
  warnings: Warning[]
}

const urlOf = (path: string): string => `/${path.split('/').map(encodeURIComponent).join('/')}`

/** The ids of the headings that a text's wiki links lead to. */
export const wikiHeadingsIn = (markdown: string): string[] =>
  [...markdown.matchAll(/\[\[[^[\]|\n]{0,300}#([^[\]|#\\\n]{1,300})/g)].map(([, heading = '']) => headingId(heading))

function embeddedMedia(src: string, label: string): string | undefined {
  // What follows the bar may be a size.
  const alt = label.replace(/(^|\|)\d+(x\d+)?$/, '')
  return IMAGE_FILE.test(src) ? `![${literal(alt)}](<${src}>)` : recordingAt(src)
}

function wikiLink(link: string, isEmbed: boolean, {kind, find, warnings}: NotesSetup): string | undefined {
  const [target = '', ...labels] = link.split(/\\?\|/).map((part) => part.trim())
  const [name = '', ...places] = target.split('#')
  const label = labels.join('|')
  // A block's id starts with a caret, and means nothing to a reader.
  const steps = [name.replace(/\.md$/, ''), ...places].filter((step) => step && !step.startsWith('^'))
  const text = literal(label || steps.join(' > ') || target)
  const found = name ? find(name) : {path: '', isNote: true}
  // Outside a vault, double brackets may be something else, such as an array or the place for a table of contents.
  const mayBeLink = kind === 'vault' || (kind === 'unknown' && /^\p{L}[^,="]*$/u.test(name))
  if (!found && (!mayBeLink || /^_?toc_?$/i.test(name))) return undefined
  const media = isEmbed && !found?.isNote && embeddedMedia(urlOf(found?.path ?? name), label)
  if (media) return media
  if (!found) {
    warnings.push({
      code: 'wiki-link-broken',
      message: 'A wiki link names no file in the folder, so only its text is kept.',
      advice: 'If the file exists, import the folder that holds both.',
      detail: target,
    })
    return text
  }
  if (isEmbed && found.isNote)
    warnings.push({
      code: 'embedded-note',
      message: 'A note that another one embeds becomes a link to it.',
      advice: 'If readers need its text in that place, copy it in the Studio.',
      detail: target,
    })
  const place = places.at(-1) ?? ''
  const fragment = place && found.isNote ? `#${place.startsWith('^') ? place.slice(1) : headingId(place)}` : ''
  return `[${text}](<${found.path && urlOf(found.path)}${fragment}>)`
}

/** Writes wiki links and embeds as plain Markdown, and leaves out comments. */
export function expandNoteSyntax(markdown: string, setup: NotesSetup): string {
  if (!/\[\[|%%|\^/.test(markdown)) return markdown
  const own = {vault: [COMMENT, LAST_COMMENT, BLOCK_ID], unknown: [COMMENT], site: []}[setup.kind]
  const isCode = indentedCodeTest(markdown)
  return replaceTokens(markdown, [{pattern: WIKI_LINK}, ...own], ({0: source, groups = {}, index}) => {
    // In a vault, indented text is more often an outline, and a comment there is still private.
    if (setup.kind !== 'vault' && isCode(index)) return source
    if (groups.link) return wikiLink(groups.link, Boolean(groups.embed), setup) ?? source
    if (groups.blockId) return ''
    setup.warnings.push({
      code: 'comment-left-out',
      message: 'A comment between %% and %% is private, so it is left out.',
      advice: 'If it is meant for readers, take the marks away.',
      detail: `${source.length} characters`,
    })
    return ''
  })
}
