import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {Body, Post} from '../site.ts'

/** A page builder may keep a post's body in meta. */
export function bodyOf(post: Post): Body {
  return firstAnswer(PLUGINS, (plugin) => plugin.body?.(post)) ?? post.content
}
