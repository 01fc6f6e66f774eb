import {existsSync, readdirSync, realpathSync} from 'node:fs'
import {basename, dirname, join} from 'node:path'
import {IMAGE_FILE} from '../../../lib/file-types.ts'
import {isFolder, locate} from '../../../lib/io/files.ts'
import {isBook, type Project, projectAt} from './generators.ts'

const CONTENT = /\.(mdx?|mdoc|markdown|html?)$/i
const UNREAD_FORMAT = /\.(adoc|rst|textile|njk|liquid|qmd|rmd|ipynb|org)$/i
/** Only these and images are uploaded for a link, so that a link to a settings file cannot publish it. */
export const DOWNLOAD = /\.(pdf|epub|zip|docx?|xlsx?|pptx?|od[tsp]|csv|txt|ics|mp[34]|m4a|ogg|wav|webm|mov)$/i
/** Templates, build output, and what browsers save beside a page. */
const NEVER_CONTENT = /^(node_modules|_site|_layouts|_includes|_sass|.+_files)$/
/** Templates, assets and build output, but only at the top of a generator's project. */
const PROJECT_FOLDERS = /^(themes|layouts|archetypes|scaffolds|public|dist|static|vendor|coverage)$/

/** What the folders above a file say about it. */
interface Place {
  project?: Project
  /** The folder of the file's Obsidian vault. */
  vault?: string
  isInBook: boolean
  /** The file lies in a folder that its generator does not read. */
  isOutsideSite: boolean
}

export interface ContentFile extends Place {
  /** Below the source, with forward slashes. */
  path: string
}

interface FolderContents {
  files: ContentFile[]
  /** Images and downloads. */
  attachments: string[]
  skipped: {path: string; reason: string}[]
}

/** The source may be one folder of a vault. */
function isInVault(folder: string): boolean {
  return existsSync(join(folder, '.obsidian')) || (dirname(folder) !== folder && isInVault(dirname(folder)))
}

/** Some sites keep each post beside its images, in the folder that is served as it is. */
function servesPages(folder: string): boolean {
  const isPage = (name: string): boolean => ['md', 'mdx'].some((end) => existsSync(join(folder, name, `index.${end}`)))
  return basename(folder) === 'public' && readdirSync(folder).some(isPage)
}

/** A program's repository may have its site in a subfolder. Such a site reads that subfolder, and `docs` or `blog` at the top. */
function markRestOfRepository(files: ContentFile[], sites: Project[]): void {
  const [top, ...nested] = sites
  const real = nested.filter(
    ({folder, isSite}) => isSite && !/(^|\/)(examples?|tests?|fixtures|templates?|playground)\//.test(`${folder}/`),
  )
  if (!top || top.folder || top.isSite || !real.length) return
  for (const file of files) {
    const isRead =
      real.some(({folder}) => file.path.startsWith(`${folder}/`)) || /^(docs?|blog|_?posts)\//.test(file.path)
    file.isOutsideSite ||= !isRead
  }
}

export function findContentFiles(root: string): FolderContents {
  const found: FolderContents = {files: [], attachments: [], skipped: []}
  const visited = new Set<string>()
  const projects: Project[] = []

  function placeOf(folder: string, names: string[], above: Place): Place {
    const own = projectAt(root, folder, names)
    // A bundle of one page may hold a demo with a package.json.
    const isNested = above.project?.contentFolders !== undefined && !above.isOutsideSite
    const project = isNested ? undefined : own
    if (project) projects.push(project)
    return {
      project: project ?? above.project,
      vault: names.includes('.obsidian') ? folder : above.vault,
      isInBook: isBook(names) || above.isInBook,
      isOutsideSite: above.isOutsideSite && !project?.contentFolders,
    }
  }

  function visit(folder: string, above: Place): void {
    visited.add(realpathSync(join(root, folder)))
    const names = readdirSync(join(root, folder)).sort()
    const place = placeOf(folder, names, above)
    const top = place.project?.folder === folder ? place.project : undefined
    for (const name of names.filter((entry) => !entry.startsWith('.'))) {
      const path = folder ? `${folder}/${name}` : name
      const isSubfolder = isFolder(join(root, path))
      const skip = (reason: string): number => found.skipped.push({path, reason})
      const isOutsideSite = place.isOutsideSite || top?.contentFolders?.includes(name) === false
      if (!isSubfolder && !CONTENT.test(name)) {
        if (IMAGE_FILE.test(name) || DOWNLOAD.test(name)) found.attachments.push(path)
        if (UNREAD_FORMAT.test(name) && !isOutsideSite) skip('a format that is not read')
      } else if (locate(join(root, path), [root]) !== 'inside') skip('a link that leads out of the folder')
      else if (!isSubfolder) found.files.push({...place, path, isOutsideSite})
      else if (NEVER_CONTENT.test(name) || (top && PROJECT_FOLDERS.test(name) && !servesPages(join(root, path))))
        skip('a folder of templates, assets or build output')
      else if (!visited.has(realpathSync(join(root, path)))) visit(path, {...place, isOutsideSite})
    }
  }
  visit('', {vault: isInVault(root) ? '' : undefined, isInBook: false, isOutsideSite: false})
  markRestOfRepository(found.files, projects)
  return found
}
