import {posix} from 'node:path'
import {asFields, asObjects, asText, type Fields} from '../../../lib/values.ts'
import {draftMarksOfPage, saysYes} from '../../../site/visibility.ts'
import {foldersAbove, type SiteFiles} from './site-files.ts'
import type {ContentFile} from './walk.ts'

const hidesItself = (frontMatter: Fields): boolean => draftMarksOfPage(frontMatter).length > 0

export const isDraftPath = (path: string): boolean => /(^|\/)(_?drafts\/|draft_[^/]*\.html$)|\.draft\.\w+$/i.test(path)

/** What a note says to the apps that publish a vault: yes, no, or nothing. */
export function wishToPublish(frontMatter: Fields): boolean | undefined {
  const wish = frontMatter.publish ?? frontMatter['dg-publish']
  return wish === undefined ? undefined : saysYes(wish)
}

/** Astro and Jekyll pass over names that start with an underscore, unless Jekyll is told of them. */
function hiddenName(path: string, {collections, include}: Fields): string | undefined {
  const known = [
    ...(Array.isArray(collections) ? collections : Object.keys(asFields(collections))).map((name) => `_${name}`),
    ...[include].flat(),
  ]
  return path.split('/').find((name) => /^_(?!posts$|pages$|drafts$|index\.)/.test(name) && !known.includes(name))
}

function isHiddenByJekyll(path: string, {exclude, defaults}: Fields, saysPublic: boolean): boolean {
  const covers = (pattern: unknown): boolean => {
    const glob = asText(pattern)
      .replace(/^\/|\/$/g, '')
      .replace(/[.+^${}()|[\]\\?]/g, '\\$&')
      .replace(/\*+/g, '.*')
    return new RegExp(`^${glob}${glob && '(/|$)'}`).test(path)
  }
  const isOfType = (type: unknown): boolean =>
    !type || (type === 'pages' ? !/(^|\/)_/.test(path) : `/${path}`.includes(`/_${type}/`))
  const values = asObjects(defaults).flatMap(({scope, values}) =>
    covers(asFields(scope).path) && isOfType(asFields(scope).type) ? [values] : [],
  )
  return (
    [exclude ?? []].flat().filter(Boolean).some(covers) || (!saysPublic && hidesItself(Object.assign({}, ...values)))
  )
}

/** Hugo's `cascade` and bundles, and Eleventy's directory data. */
function hiddenByFolder(path: string, site: SiteFiles): string | undefined {
  for (const folder of foldersAbove(path)) {
    const at = (name: string): string => posix.join(folder, name)
    if (folder !== '.' && at('index.md') !== path && hidesItself(site.settings(at('index.md')))) return at('index.md')
    const name = site.nameOf(folder)
    const inherited = [
      ...[site.settings(at('_index.md')).cascade].flat().map((values) => [at('_index.md'), values] as const),
      ...[`${name}.json`, `${name}.11tydata.json`].map((file) => [at(file), site.settings(at(file))] as const),
    ]
    const [file] = inherited.find(([, values]) => hidesItself(asFields(values))) ?? []
    if (file) return file
  }
  return undefined
}

function hiddenInVault(path: string, {tags}: Fields, body: string): string | undefined {
  const tag = /(?:^|\s)#(private|draft)(?![\w-])/i.exec(
    `${[tags]
      .flat()
      .map((name) => `#${asText(name)}`)
      .join(' ')} ${body}`,
  )?.[1]
  return tag ? `#${tag}` : /(?:^|\/)([^\p{L}/]*private)\//iu.exec(path)?.[1]
}

/** The file, the name or the tag that keeps this page off the site, if any. */
export function hiddenBy(file: ContentFile, frontMatter: Fields, body: string, site: SiteFiles): string | undefined {
  const {path, project, vault} = file
  const saysPublic =
    frontMatter.draft === false || frontMatter.published === true || wishToPublish(frontMatter) === true
  const configPath = posix.join(project?.folder ?? '', '_config.yml')
  const config = site.settings(configPath)
  const own = project?.folder ? path.slice(project.folder.length + 1) : path
  if (isHiddenByJekyll(own, config, saysPublic)) return configPath
  const name = hiddenName(path, config)
  if (name || saysPublic) return name
  return hiddenByFolder(path, site) ?? (vault === undefined ? undefined : hiddenInVault(path, frontMatter, body))
}
