import {fileURLToPath} from 'node:url'
import type {WordPressSite} from './index.ts'

const SCRIPT = fileURLToPath(new URL('./php/seed-blog.php', import.meta.url))

/** WordPress's ids of what was made. */
export interface SeededBlog {
  /** The public posts, oldest first. */
  posts: number[]
  /** In the order of the posts; the first of each post's images is its featured one. */
  images: number[]
  authors: number[]
  userWithoutPosts: number
  categories: number[]
  tags: number[]
  draft: number
  private: number
  passwordProtected: number
}

/** Fills a new site with a blog that is the same on every run. */
export function seedBlog(
  site: WordPressSite,
  {posts, imagesPerPost = 2}: {posts: number; imagesPerPost?: number},
): Promise<SeededBlog> {
  return site.php(`require '${SCRIPT}'; return seed_blog(${posts}, ${imagesPerPost});`)
}
