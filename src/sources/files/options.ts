import type {Fields} from '../../lib/values.ts'
import type {Article} from '../../model/document-types.ts'
import type {ImportOptions} from '../../pipeline/options.ts'
import type {TransformOf} from '../../pipeline/transform.ts'
import type {RouteOf} from '../../site/redirects/routes.ts'

/** A file's document, as `transform` gets it. */
export type FileDocument = Article

export interface FileItem {
  /** Below the source folder, with forward slashes. */
  path: string
  /** All of it, also the keys that the import does not use. */
  frontMatter: Fields
}

export interface FilesOptions extends ImportOptions {
  /** The folder. */
  source?: string
  /** The `_type` of the documents. Default: `post`. */
  type?: string
  /** A CSS selector for the body of an HTML page. */
  selector?: string
  /** The folder that URLs such as `/images/a.png` start from, when it is outside the source, as Hugo's `static` is. */
  media?: string
  /** The site's URL. Links to it count as links between the files, and images that the folder lacks come from it. */
  baseUrl?: string
  /** Each document type's new path, for redirects. */
  routes?: Record<string, RouteOf<FileDocument>>
  /** Changes each file's document, adds others, or skips the file. */
  transform?: TransformOf<FileDocument, FileItem>
}
