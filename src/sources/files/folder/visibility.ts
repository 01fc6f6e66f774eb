import {posix} from 'node:path'
import {asFields, asObjects, asText, type Fields} from '../../../lib/values.ts'
import {draftMarksOfPage, saysYes} from '../../../site/visibility.ts'
import {below, foldersAbove, type SiteFiles} from './site-files.ts'
import type {ContentFile} from './walk.ts'

const hidesItself = (frontMatter: Fields): boolean => draftMarksOfPage(frontMatter).length > 0

export const isDraftPath = (path: string): boolean => /(^|\/)(_?drafts\/|draft_[^/]*\.html$)|\.draft\.\w+$/i.test(path)

/** What a note says to the apps that publish a vault: yes, no, or nothing. */
export function wishToPublish(frontMatter: Fields): boolean | undefined {
  const wish = frontMatter.publish ?? frontMatter['dg-publish']
  return wish === undefined ? undefined : saysYes(wish)
}

/** Astro and Jekyll pass over names that start with an underscore, unless `collections` or `include` lists the name. */
function hiddenName(path: string, {collections, include}: Fields): string | undefined {
  const known = [
    ...(Array.isArray(collections) ? collections : Object.keys(asFields(collections))).map((name) => `_${name}`),
    ...[include].flat(),
  ]
  return path.split('/').find((name) => /^_(?!posts$|pages$|drafts$|index\.)/.test(name) && !known.includes(name))
}

/** Whether one of Jekyll's patterns matches a path, or a folder above it. Its `*` also matches slashes. */
function covers(pattern: unknown, path: string): boolean {
  const glob = asText(pattern)
    .replace(/^\/|\/$/g, '')
    .replace(/[.+^${}()|[\]\\?]/g, '\\$&')
    .replace(/\*+/g, '.*')
  return !glob || new RegExp(`^${glob}(/|$)`).test(path)
}

function isInScope(path: string, {path: pattern, type}: Fields): boolean {
  const isOfType = type === 'pages' ? !/(^|\/)_/.test(path) : `/${path}`.includes(`/_${type}/`)
  return (!type || isOfType) && covers(pattern, path)
}

function isHiddenByJekyll(path: string, {exclude, defaults}: Fields, saysPublic: boolean): boolean {
  if ([exclude].flat().some((pattern) => pattern && covers(pattern, path))) return true
  const applying = asObjects(defaults).filter(({scope}) => isInScope(path, asFields(scope)))
  return !saysPublic && hidesItself(Object.assign({}, ...applying.map(({values}) => values)))
}

/** The file whose settings hide a folder above `path`: Hugo's bundles and `cascade`, or Eleventy's directory data. */
function hiddenByFolder(path: string, site: SiteFiles): string | undefined {
  for (const folder of foldersAbove(path)) {
    const bundle = posix.join(folder, 'index.md')
    if (folder !== '.' && bundle !== path && hidesItself(site.settings(bundle))) return bundle
    const section = posix.join(folder, '_index.md')
    if (asObjects([site.settings(section).cascade].flat()).some(hidesItself)) return section
    const dataFiles = ['json', '11tydata.json'].map((end) => posix.join(folder, `${site.nameOf(folder)}.${end}`))
    const hiding = dataFiles.find((file) => hidesItself(site.settings(file)))
    if (hiding) return hiding
  }
  return undefined
}

/** The tag or the folder that makes a note private. */
function hiddenInVault(path: string, {tags}: Fields, body: string): string | undefined {
  const listed = [tags].flat().map((name) => `#${asText(name)}`)
  const tag = /(?:^|\s)(#(?:private|draft))(?![\w-])/i.exec([...listed, body].join(' '))?.[1]
  return tag ?? /(?:^|\/)([^\p{L}/]*private)\//iu.exec(path)?.[1]
}

/** The file, the name or the tag that keeps this page off the site, if any. */
export function hiddenBy(file: ContentFile, frontMatter: Fields, body: string, site: SiteFiles): string | undefined {
  const {path, project, vault} = file
  const saysPublic =
    frontMatter.draft === false || frontMatter.published === true || wishToPublish(frontMatter) === true
  const configPath = posix.join(project?.folder ?? '', '_config.yml')
  const config = site.settings(configPath)
  if (isHiddenByJekyll(below(project?.folder, path), config, saysPublic)) return configPath
  const name = hiddenName(path, config)
  if (name || saysPublic) return name
  return hiddenByFolder(path, site) ?? (vault === undefined ? undefined : hiddenInVault(path, frontMatter, body))
}
