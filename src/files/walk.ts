import {readdirSync, realpathSync} from 'node:fs'
import {join} from 'node:path'
import {isFolder, locate} from '../io/files.ts'

const CONTENT = /\.(md|markdown|html?)$/i
/** Templates, build output, and what browsers save beside a page. */
const NEVER_CONTENT = /^(node_modules|_site|_layouts|_includes|_sass|.+_files)$/
/** The same, but only at the top of a generator's project. */
const PROJECT_FOLDERS = /^(themes|layouts|archetypes|public|resources|dist|static|vendor)$/

export interface Found {
  /** Below the folder, with forward slashes. */
  paths: string[]
  skipped: {path: string; reason: string}[]
}

export function findContentFiles(root: string): Found {
  const found: Found = {paths: [], skipped: []}
  const visited = new Set<string>()
  const isProject = readdirSync(root).some((name) =>
    /^(content|(hugo|config)\.(toml|ya?ml)|_config\.yml|astro\.config\.\w+)$/.test(name),
  )

  function visit(folder: string): void {
    visited.add(realpathSync(join(root, folder)))
    for (const name of readdirSync(join(root, folder))
      .filter((entry) => !entry.startsWith('.'))
      .sort()) {
      const path = folder ? `${folder}/${name}` : name
      const goesDeeper = isFolder(join(root, path))
      const skip = (reason: string): number => found.skipped.push({path, reason})
      if (!goesDeeper && !CONTENT.test(name)) {
        if (/\.(mdx|adoc|rst|textile|njk|liquid)$/i.test(name)) skip('a format that is not read')
      } else if (locate(join(root, path), [root]) !== 'inside') skip('a link that leads out of the folder')
      else if (!goesDeeper) found.paths.push(path)
      else if (NEVER_CONTENT.test(name) || (isProject && !folder && PROJECT_FOLDERS.test(name)))
        skip('a folder of templates, assets or build output')
      else if (!visited.has(realpathSync(join(root, path)))) visit(path)
    }
  }
  visit('')
  return found
}
