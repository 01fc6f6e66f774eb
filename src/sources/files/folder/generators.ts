import {join} from 'node:path'
import {readStart} from '../../../lib/io/files.ts'

/** A folder that a site is built from. */
export interface Project {
  /** Below the source. Empty for the source itself. */
  folder: string
  /** The only folders that its generator reads, if the generator has such a rule. */
  contentFolders?: string[]
  /** The folder has a generator's settings, and is not just any package. */
  isSite: boolean
  /** The README at its top is the home page. */
  showsReadme: boolean
  /** Its generator reads `.md` files as MDX. */
  readsMdx: boolean
}

const PROJECT_FILE =
  /^(package\.json|Gemfile|content|\.v(ite|ue)press|(hugo|config)\.(toml|ya?ml|json)|_config\.yml|mkdocs\.ya?ml|book\.toml|pelicanconf\.py|\.eleventy\.js|(astro|docusaurus|eleventy|next|nuxt|quartz|gatsby)[.-]config\.\w+)$/
const BOOK_FILE =
  /^(mkdocs\.ya?ml|book\.(toml|json)|SUMMARY\.md|_sidebar\.md|\.vuepress|\.gitbook(\.yaml)?|docusaurus\.config\.\w+)$/

function settingIn(path: string, key: string): string | undefined {
  const text = readStart(path, 100_000).toString()
  return new RegExp(`^${key} *[:=] *["']?(?:\\./)?([\\w-]+)`, 'm').exec(text)?.[1]
}

/** The folders that the generator reads. Empty for a generator that reads every folder. */
function contentFoldersIn(path: string, names: string[]): string[] {
  const file = (pattern: RegExp): string | undefined => names.find((name) => pattern.test(name))
  const mkdocs = file(/^mkdocs\.ya?ml$/)
  if (mkdocs) return [settingIn(join(path, mkdocs), 'docs_dir') ?? 'docs']
  if (file(/^book\.toml$/)) return [settingIn(join(path, 'book.toml'), 'src') ?? 'src']
  if (file(/^scaffolds$/)) return ['source']
  const docusaurus = file(/^docusaurus\.config\./)
  if (docusaurus) {
    const config = readStart(join(path, docusaurus), 200_000).toString()
    return names.filter(
      (name) =>
        /^(docs|blog|src|i18n|versioned_docs)$/.test(name) ||
        new RegExp(`path: *['"](\\./)?${name.replace(/\W/g, '.')}['"/]`).test(config),
    )
  }
  // Hugo, Zola, Pelican and Quartz.
  const readsContent = file(/^(hugo\.\w+|config\.toml|archetypes|pelicanconf\.py|quartz\.config\.ts)$/)
  return readsContent ? names.filter((name) => /^content([._-]|$)/.test(name)) : []
}

export const isBook = (names: string[]): boolean => names.some((name) => BOOK_FILE.test(name))

/** The project that starts at `folder`, if the `names` in the folder show one. */
export function projectAt(root: string, folder: string, names: string[]): Project | undefined {
  // Within a site, "content" and "config" are names like any other, unless both are there.
  const isPlain = (name: string): boolean => /^(content|config\.(ya?ml|json))$/.test(name)
  const found = names.filter((name) => PROJECT_FILE.test(name))
  const marks = folder && found.length < 2 ? found.filter((name) => !isPlain(name)) : found
  if (!marks.length) return undefined
  const folders = contentFoldersIn(join(root, folder), names).filter((name) => names.includes(name))
  return {
    folder,
    contentFolders: folders.length ? folders : undefined,
    isSite: marks.some(
      (name) => !/^(package\.json|Gemfile|config\.json)$/.test(name) && (!folder || !name.startsWith('next')),
    ),
    showsReadme: names.some((name) => /^(\.vuepress|SUMMARY\.md|_sidebar\.md)$/.test(name)),
    readsMdx: names.some((name) => name.startsWith('docusaurus.config.')),
  }
}
